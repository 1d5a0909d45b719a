package io.gptree.reader.internal.filter;

import io.gptree.format.FieldType;
import io.gptree.format.value.Numeral;
import io.gptree.format.value.TypedValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses the part of SQL's WHERE that a filter has, by recursive descent. */
public final class FilterParser {
    public static final int MAX_LENGTH = 1_000_000;

    private static final int MAX_QUOTED = 20;
    private static final Pattern WORD = Pattern.compile("[\\p{L}_](?:[\\p{L}\\p{M}\\p{N}_:]|\\.(?=\\p{L}))*+");
    /** As CQL2 has it. A keyword ends sooner, since a number such as .5 may follow it. */
    private static final Pattern NAME = Pattern.compile("[\\p{L}_:][\\p{L}\\p{M}\\p{N}_:.]*+");

    /** What opens a date in CQL2 or in SQL. */
    private static final Pattern INSTANT = Pattern.compile("(?i)(DATE|TIMESTAMP)\\s*\\(?\\s*(?=')");
    /** Where a number would end. Whether it is one is for {@link Numeral} to say. */
    private static final Pattern NUMBER = Pattern.compile("[-+]?[\\w.]++((?<=[eE])[-+][\\w.]++)?");

    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d");
    private static final Set<String> KEYWORDS =
            Set.of("AND", "OR", "NOT", "IN", "IS", "BETWEEN", "LIKE", "ILIKE", "NULL", "TRUE", "FALSE");

    private final String text;
    private final Map<Pattern, Matcher> matchers = new HashMap<>();
    private int at;
    private int values;

    private FilterParser(String text) {
        this.text = text;
    }

    /** Throws {@link IllegalArgumentException}, naming the place. */
    public static Condition parse(String text) {
        if (text.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("a filter may have at most " + MAX_LENGTH + " characters");
        }
        FilterParser parser = new FilterParser(text);
        Condition condition = parser.junction(false, 0);
        if (parser.skipSpace() < text.length()) {
            throw parser.expected("AND, OR or the end");
        }
        return condition;
    }

    /** AND binds more tightly than OR. */
    private Condition junction(boolean all, int depth) {
        List<Condition> parts = new ArrayList<>();
        do {
            parts.add(all ? factor(depth) : junction(true, depth));
        } while (acceptWord(all ? "AND" : "OR"));
        return Junction.of(all, parts);
    }

    private Condition factor(int depth) {
        if (depth > Condition.MAX_DEPTH) {
            throw refusal("it nests more than " + Condition.MAX_DEPTH + " deep");
        } else if (acceptWord("NOT")) {
            return factor(depth + 1).negate();
        } else if (accept("(")) {
            Condition inner = junction(false, depth + 1);
            expect(")", "AND, OR or ')'");
            return inner;
        }
        Term.Name name = name();
        if (name != null) {
            return test(name);
        }
        boolean isTrue = peek(WORD).equalsIgnoreCase("TRUE");
        boolean isBoolean = isTrue || peek(WORD).equalsIgnoreCase("FALSE");
        Literal literal = literal("a field");
        int outcomes = operator();
        if (isBoolean && outcomes == 0) {
            return Junction.of(isTrue, List.of());
        }
        name = outcomes == 0 ? null : name();
        if (name == null) {
            throw expected(
                    outcomes == 0
                            ? "a comparison with a field, whose name takes double quotes or none"
                            : "a field, whose name takes double quotes or none");
        }
        int mirrored = outcomes & ~(Literal.LESS | Literal.GREATER)
                | (outcomes & Literal.LESS) << 2
                | (outcomes & Literal.GREATER) >> 2;
        return new Term.Comparison(name, mirrored, literal);
    }

    private Condition test(Term.Name name) {
        int outcomes = operator();
        if (outcomes != 0) {
            return new Term.Comparison(name, outcomes, value());
        } else if (acceptWord("IS")) {
            return acceptWord("NOT") ? state(name).negate() : state(name);
        } else if (text.startsWith("(", skipSpace())) {
            throw refusal("functions, such as " + name.field() + ", are not supported");
        } else if (at == text.length() || text.startsWith(")", at) || peek(WORD).matches("(?i)AND|OR")) {
            return new Term.Comparison(name, Literal.EQUAL, Literal.of(true));
        }
        return acceptWord("NOT")
                ? wordedTest(name, "IN, BETWEEN or LIKE").negate()
                : wordedTest(name, "a comparison, IN, BETWEEN, LIKE or IS");
    }

    /** What follows IS. Unlike a comparison, it is never unknown. */
    private Condition state(Term.Name name) {
        boolean isTrue = acceptWord("TRUE");
        if (isTrue || acceptWord("FALSE")) {
            return Junction.of(
                    true,
                    List.of(
                            new Term.Comparison(name, Literal.EQUAL, Literal.of(isTrue)),
                            new Term.Nullness(name, false)));
        }
        expectWord("NULL");
        return new Term.Nullness(name, true);
    }

    private Condition wordedTest(Term.Name name, String wanted) {
        if (acceptWord("BETWEEN")) {
            Term from = new Term.Comparison(name, Literal.GREATER | Literal.EQUAL, value());
            expectWord("AND");
            return Junction.of(true, List.of(from, new Term.Comparison(name, Literal.LESS | Literal.EQUAL, value())));
        } else if (acceptWord("IN")) {
            List<Literal> literals = new ArrayList<>();
            expect("(", "'('");
            if (!accept(")")) {
                do {
                    literals.add(value());
                } while (accept(","));
                expect(")", "',' or ')'");
            }
            return Junction.in(name, literals);
        }
        boolean anyCase = acceptWord("ILIKE");
        if (!anyCase && !acceptWord("LIKE")) {
            throw expected(wanted);
        }
        return new Term.Likeness(name, pattern(anyCase), true);
    }

    private LikePattern pattern(boolean anyCase) {
        int start = skipSpace();
        String pattern = quoted('\'');
        String escape = pattern != null && acceptWord("ESCAPE") ? quoted('\'') : "";
        if (pattern == null || escape == null || escape.codePoints().count() > 1) {
            throw expected(
                    pattern == null ? "a pattern in single quotes" : "one character in single quotes after ESCAPE");
        }
        try {
            return new LikePattern(pattern, escape.isEmpty() ? LikePattern.NO_ESCAPE : escape.codePointAt(0), anyCase);
        } catch (IllegalArgumentException e) {
            at = start;
            throw refusal(String.valueOf(e.getMessage()));
        }
    }

    /** The outcomes that pass, or 0 if there is no operator. */
    private int operator() {
        if (accept("<>") || accept("!=")) {
            return Term.Comparison.UNEQUAL;
        } else if (accept("==") || accept("=")) {
            return Literal.EQUAL;
        }
        int side = accept("<") ? Literal.LESS : accept(">") ? Literal.GREATER : 0;
        return side != 0 && text.startsWith("=", at) && accept("=") ? side | Literal.EQUAL : side;
    }

    private Term.@Nullable Name name() {
        int place = skipSpace() + 1;
        String name = quoted('"');
        String plain = name == null ? peekPlainWord() : "";
        String word = name == null && peekInstant().isEmpty() ? plain.isEmpty() ? peek(NAME) : plain : "";
        if (!word.isEmpty() && !KEYWORDS.contains((plain.isEmpty() ? peek(WORD) : plain).toUpperCase(Locale.ROOT))) {
            at += word.length();
            name = word;
        }
        return name == null ? null : new Term.Name(name, place);
    }

    private Literal value() {
        return literal("a number, or text in single quotes");
    }

    private Literal literal(String wanted) {
        if (++values > Condition.MAX_VALUES) {
            throw refusal("it has more than " + Condition.MAX_VALUES + " values");
        }
        String opening = peekInstant();
        at += opening.length();
        int start = at;
        String quoted = quoted('\'');
        if (!opening.isEmpty()
                && new TypedValue().read(FieldType.of(FieldType.Kind.TIMESTAMPTZ), Objects.requireNonNull(quoted))
                        == TypedValue.UNFIT) {
            at = start;
            throw expected("a date such as '2026-03-01', or a time such as '2026-03-01T12:00:00Z'");
        } else if (opening.contains("(")) {
            expect(")", "')'");
        }
        if (quoted != null || acceptWord("NULL")) {
            return Literal.of(quoted);
        } else if (acceptWord("TRUE")) {
            return Literal.of(true);
        } else if (acceptWord("FALSE")) {
            return Literal.of(false);
        }
        if (!peek(DATE).isEmpty()) {
            throw refusal("a date is text, so put it in single quotes");
        }
        String number = peek(NUMBER);
        Numeral numeral = new Numeral();
        if (!numeral.parse(number, 0, number.length(), Numeral.Marks.PLAIN)) {
            throw expected(wanted);
        } else if (!numeral.isInteger() && number.matches("[-+\\d]+")) {
            throw refusal("an integer beyond 64 bits is stored as text, so put it in single quotes");
        }
        at += number.length();
        return numeral.isInteger() ? Literal.of(numeral.integer()) : Literal.of(numeral.exact());
    }

    /** Null if no such quote opens here. Within, the quote is doubled. */
    private @Nullable String quoted(char quote) {
        int start = skipSpace();
        int end = start;
        while (end < text.length() && text.charAt(end) == quote) {
            end = text.indexOf(quote, end + 1) + 1;
            if (end == 0) {
                throw refusal("this quote is never closed");
            }
        }
        at = end;
        return end == start
                ? null
                : text.substring(start + 1, end - 1).replace("" + quote + quote, String.valueOf(quote));
    }

    private String peekInstant() {
        return skipSpace() < text.length() && "DdTt".indexOf(text.charAt(at)) >= 0 ? peek(INSTANT) : "";
    }

    /** Empty unless it is of ASCII letters alone and ends at a space, as most words do. Those need no pattern. */
    private String peekPlainWord() {
        int end = skipSpace();
        while (end < text.length() && (char) ((text.charAt(end) | 0x20) - 'a') < 26) {
            end++;
        }
        return text.startsWith(" ", end) ? text.substring(at, end) : "";
    }

    private String peek(Pattern token) {
        Matcher found =
                matchers.computeIfAbsent(token, unused -> token.matcher(text)).region(skipSpace(), text.length());
        return found.lookingAt() ? found.group() : "";
    }

    private boolean acceptWord(String word) {
        boolean found = text.regionMatches(true, skipSpace(), word, 0, word.length())
                && (text.startsWith(" ", at + word.length()) || peek(WORD).length() == word.length());
        at += found ? word.length() : 0;
        return found;
    }

    private boolean accept(String mark) {
        boolean found = text.startsWith(mark, skipSpace());
        at += found ? mark.length() : 0;
        return found;
    }

    private void expectWord(String word) {
        if (!acceptWord(word)) {
            throw expected(word);
        }
    }

    private void expect(String mark, String wanted) {
        if (!accept(mark)) {
            throw expected(wanted);
        }
    }

    private int skipSpace() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at;
    }

    private IllegalArgumentException expected(String what) {
        String found = skipSpace() == text.length()
                ? "the end"
                : text.length() - at > MAX_QUOTED ? text.substring(at, at + MAX_QUOTED) + "..." : text.substring(at);
        return refusal("expected " + what + ", found " + found);
    }

    private IllegalArgumentException refusal(String reason) {
        return new IllegalArgumentException("bad filter at character " + (skipSpace() + 1) + ": " + reason);
    }
}
