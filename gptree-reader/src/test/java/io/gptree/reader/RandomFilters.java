package io.gptree.reader;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;

/** Seeded properties and filters, with what SQL's three-valued logic says of them. Shares no code with the product. */
final class RandomFilters {
    private static final List<Object> VALUES = Arrays.asList(
            null,
            true,
            false,
            0L,
            1L,
            2L,
            -7L,
            20L,
            9_007_199_254_740_993L,
            Long.MAX_VALUE,
            Long.MIN_VALUE,
            0.0,
            -0.0,
            1.5,
            2.0,
            0.1,
            9_007_199_254_740_992.0,
            0x1p63,
            Double.NEGATIVE_INFINITY,
            Double.NaN,
            "1.50",
            "1.5",
            "020",
            "20",
            "+2",
            "-7.",
            ".1",
            "1e1",
            "0.1000000000000000055511151231257827",
            "0.10000000000000002",
            "9007199254740993",
            "12345678901234567890",
            "1e",
            "-",
            "1.2.3",
            "2026-01-02",
            "2026-01-02T00:00:00Z",
            "2026-01-02 01:00+01",
            "2026-01-01T23:30:00-0100",
            "2026-01-02T00:00:00.5",
            "2026-01-02T00:00:00.25Z",
            "2024-02-29",
            "2026-02-29",
            "2026-01",
            "1999-12-31T23:59:59.999999999+00:00",
            "",
            "fuel",
            "Fuel",
            "fuel station",
            "fuel stations",
            "it's",
            "true",
            "100%",
            "Zürich",
            "ZÜRICH",
            "東京",
            "😀",
            "\uFFFD",
            new byte[] {1});
    private static final List<String> PATTERNS =
            List.of("%", "fuel%", "%0", "_", "__", "%ü%", "2_", "%e%l%n", "1!%", "100!%", "%-02%", "t%");
    private static final List<String> FIELDS = List.of("a", "b", "odd \"name\"");

    /** A filter's text, and its value for a feature: true, false or null. */
    record Case(String text, Function<Map<String, Object>, Boolean> truth) {
        boolean passes(Map<String, Object> properties) {
            return Boolean.TRUE.equals(truth.apply(properties));
        }
    }

    private final Random random;

    RandomFilters(long seed) {
        random = new Random(seed);
    }

    static String[] fields() {
        return FIELDS.toArray(new String[0]);
    }

    /** The last field has so many values that not each can be tried. */
    Map<String, Object> properties() {
        Map<String, Object> properties = new LinkedHashMap<>();
        properties.put("a", VALUES.get(random.nextInt(VALUES.size())));
        if (random.nextInt(5) > 0) {
            properties.put("b", VALUES.get(random.nextInt(1 + random.nextInt(8))));
        }
        properties.put(FIELDS.get(2), random.nextInt(9) == 0 ? properties.get("a") : random.nextInt(5000) + ".0");
        return properties;
    }

    Case next(int depth) {
        if (depth == 0 || random.nextInt(3) == 0) {
            return term(FIELDS.get(random.nextInt(FIELDS.size())));
        }
        Case left = next(depth - 1);
        Case right = next(depth - 1);
        return switch (random.nextInt(3)) {
            case 0 -> new Case("NOT (" + left.text + ")", row -> not(left.truth.apply(row)));
            case 1 ->
                new Case(
                        "(" + left.text + " or " + right.text + ")",
                        row -> or(left.truth.apply(row), right.truth.apply(row)));
            default ->
                new Case(
                        "(" + left.text + " AND " + right.text + ")",
                        row -> and(left.truth.apply(row), right.truth.apply(row)));
        };
    }

    private Case term(String field) {
        String name = field.length() == 1 && random.nextBoolean()
                ? field.toUpperCase(Locale.ROOT)
                : '"' + field.replace("\"", "\"\"") + '"';
        Object first = literal();
        Object second = literal();
        String operator = List.of("=", "<>", "<", "<=", ">", ">=").get(random.nextInt(6));
        String pattern = PATTERNS.get(random.nextInt(PATTERNS.size()));
        boolean anyCase = random.nextBoolean();
        return switch (random.nextInt(8)) {
            case 0 -> new Case(name + " IS NOT NULL", row -> row.get(field) != null);
            case 1 ->
                new Case(
                        name + " NOT BETWEEN " + spell(first) + " AND " + spell(second),
                        row -> not(and(compare(row.get(field), ">=", first), compare(row.get(field), "<=", second))));
            case 2 ->
                new Case(
                        name + " IN (" + spell(first) + "," + spell(second) + ")",
                        row -> or(compare(row.get(field), "=", first), compare(row.get(field), "=", second)));
            case 3 ->
                new Case(
                        name + (anyCase ? " ILIKE " : " LIKE ") + spell(pattern) + " ESCAPE '!'",
                        row -> like(row.get(field), pattern, anyCase));
            case 4 -> new Case(spell(first) + ">=" + name, row -> compare(row.get(field), "<=", first));
            default ->
                new Case(name + " " + operator + " " + spell(first), row -> compare(row.get(field), operator, first));
        };
    }

    private Object literal() {
        Object value = random.nextInt(6) == 0
                ? (Object) (long) random.nextInt(5000)
                : VALUES.get(random.nextInt(VALUES.size()));
        return value instanceof byte[] || (value instanceof Double number && !Double.isFinite(number))
                ? "2500.0"
                : value;
    }

    private static String spell(Object value) {
        return value instanceof String text ? "'" + text.replace("'", "''") + "'" : String.valueOf(value);
    }

    private static Boolean compare(Object stored, String operator, Object literal) {
        if (stored == null || literal == null) {
            return null;
        }
        Integer order = order(stored, literal);
        if (order == null) {
            return operator.equals("=") ? Boolean.FALSE : operator.equals("<>") ? Boolean.TRUE : null;
        }
        return operator.contains(order < 0 ? "<" : order > 0 ? ">" : "=");
    }

    private static Integer order(Object stored, Object literal) {
        if (stored instanceof String a && literal instanceof String b) {
            return time(a) != null && time(b) != null
                    ? time(a).compareTo(time(b))
                    : Arrays.compare(a.codePoints().toArray(), b.codePoints().toArray());
        }
        BigDecimal a = number(stored);
        BigDecimal b = number(stored instanceof Boolean && literal.equals("true") ? true : literal);
        return a == null || b == null ? null : a.compareTo(b);
    }

    private static BigDecimal number(Object value) {
        if (value instanceof String text && text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)(e\\d+)?")) {
            return text.matches("[-+]?\\d{1,18}") ? new BigDecimal(text) : new BigDecimal(Double.parseDouble(text));
        } else if (value instanceof Double real) {
            return real.isNaN() ? null : real.isInfinite() ? new BigDecimal("-1e999") : new BigDecimal(real);
        }
        return value instanceof Long integer
                ? BigDecimal.valueOf(integer)
                : value instanceof Boolean truth ? BigDecimal.valueOf(truth ? 1 : 0) : null;
    }

    private static Instant time(String text) {
        String full = (text.length() == 10 ? text + "T00:00" : text.replace(' ', 'T'))
                .replaceFirst("([-+]\\d\\d)(\\d\\d)$", "$1:$2");
        try {
            return !text.matches("\\d{4}-.*")
                    ? null
                    : OffsetDateTime.parse(full.matches(".*T.*[-+Z].*") ? full : full + "Z")
                            .toInstant();
        } catch (java.time.DateTimeException e) {
            return null;
        }
    }

    private static Boolean like(Object stored, String pattern, boolean anyCase) {
        String regex =
                pattern.replace("!%", "\0").replace("%", ".*").replace('_', '.').replace('\0', '%');
        boolean opaque = stored instanceof byte[] || (stored instanceof Double real && real.isNaN());
        // Java gives this one an exponent, and the commands do not.
        Object shown = Double.valueOf(0x1p53).equals(stored) ? "9007199254740992.0" : stored;
        return stored == null ? null : !opaque && shown.toString().matches((anyCase ? "(?iu)" : "") + regex);
    }

    private static Boolean not(Boolean a) {
        return a == null ? null : !a;
    }

    private static Boolean or(Boolean a, Boolean b) {
        return Boolean.TRUE.equals(a) || Boolean.TRUE.equals(b)
                ? Boolean.TRUE
                : a == null || b == null ? null : Boolean.FALSE;
    }

    private static Boolean and(Boolean a, Boolean b) {
        return not(or(not(a), not(b)));
    }
}
