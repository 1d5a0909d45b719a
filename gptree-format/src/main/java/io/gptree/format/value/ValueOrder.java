package io.gptree.format.value;

import static java.nio.charset.StandardCharsets.UTF_8;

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
            return Double.compare(a.doubleValue(), b.doubleValue());
        } else if (one instanceof Instant a && other instanceof Instant b) {
            return a.compareTo(b);
        } else if (one instanceof byte[] a && other instanceof byte[] b) {
            return Arrays.compareUnsigned(a, b);
        } else if (one instanceof Number || other instanceof Number) {
            return one instanceof Number ? -1 : 1;
        }
        return Arrays.compareUnsigned(
                one.toString().getBytes(UTF_8), other.toString().getBytes(UTF_8));
    }
}
