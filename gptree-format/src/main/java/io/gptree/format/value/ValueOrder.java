package io.gptree.format.value;

import io.gptree.format.FieldType;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The order of a field's values: numbers by size, times by their instants, and texts by their code points. */
public final class ValueOrder {
    private ValueOrder() {}

    /** What to {@link #compare}, for a value of a type. */
    public static Object key(@Nullable FieldType type, Object value) {
        if (type != null && type.kind().isTime() && value instanceof String text) {
            IsoTime time = new IsoTime();
            return time.parse(text, true) ? time.instant() : text;
        }
        return type != null && type.kind() == FieldType.Kind.DECIMAL ? new BigDecimal(TypedValue.text(value)) : value;
    }

    /** Where kinds are mixed, numbers come first. */
    public static int compare(Object one, Object other) {
        if (one instanceof Long a && other instanceof Long b) {
            return a.compareTo(b);
        } else if (one instanceof BigDecimal a && other instanceof BigDecimal b) {
            return a.compareTo(b);
        } else if (one instanceof Number a && other instanceof Number b) {
            return compareNumbers(a, b);
        } else if (one instanceof Instant a && other instanceof Instant b) {
            return a.compareTo(b);
        } else if (one instanceof byte[] a && other instanceof byte[] b) {
            return Arrays.compareUnsigned(a, b);
        } else if (one instanceof Number || other instanceof Number) {
            return one instanceof Number ? -1 : 1;
        }
        return compareCodePoints(one.toString(), other.toString());
    }

    /** Beyond 2^53, several integers round to one double. */
    private static int compareNumbers(Number one, Number other) {
        int rounded = Double.compare(one.doubleValue(), other.doubleValue());
        return rounded == 0 && (one instanceof Long || other instanceof Long)
                ? exact(one).compareTo(exact(other))
                : rounded;
    }

    private static BigDecimal exact(Number number) {
        return number instanceof Long integer ? BigDecimal.valueOf(integer) : new BigDecimal(number.doubleValue());
    }

    /** {@code String.compareTo} puts a pair of surrogates before the characters from U+E000 on. */
    private static int compareCodePoints(String one, String other) {
        for (int at = 0; at < Math.min(one.length(), other.length()); at++) {
            if (one.charAt(at) != other.charAt(at)) {
                return Integer.compare(one.codePointAt(at), other.codePointAt(at));
            }
        }
        return Integer.compare(one.length(), other.length());
    }
}
