package io.gptree.server;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites what CQL2 text spells otherwise than SQL, so that the one parser of filters can read it. */
final class Cql2 {
    private static final String ESCAPES = "abtnvfr\\'";
    private static final List<String> ESCAPED = List.of("\007", "\b", "\t", "\n", "\013", "\f", "\r", "\\", "''");

    /** How QGIS writes a negative number. */
    private static final Pattern NEGATED = Pattern.compile("\\(\\s*-\\s*\\(\\s*([\\d.][-+\\w.]*)\\s*\\)\\s*\\)");

    private static final Pattern AFTER_LIKE = Pattern.compile("(?i)\\bI?LIKE\\s*$");
    private static final Pattern BACKSLASH = Pattern.compile("\\\\[%_\\\\]?");
    private static final Pattern ESCAPE = Pattern.compile("(?i)\\s*ESCAPE\\b");

    /** What comes before the sign of an offset, and of an exponent. */
    private static final Pattern CLOCK = Pattern.compile("\\d[T ]\\d\\d:\\d\\d(:[\\d.]+)?$");

    private static final Pattern MANTISSA = Pattern.compile("(?<![\\w.])[\\d.]+[eE]$");
    private static final int LOOK_BACK = 40;

    private Cql2() {}

    /**
     * A plus in a URL stands for a space, but some clients mean a plus. It is one where only that makes sense, and in the quoted texts of a
     * client that writes its spaces as %20.
     */
    static String withPluses(String decoded, String raw) {
        String literal = URLDecoder.decode(raw.replace("+", "%2B"), StandardCharsets.UTF_8);
        boolean encodesSpaces = raw.contains("%20");
        StringBuilder text = new StringBuilder(decoded);
        boolean isQuoted = false;
        for (int at = 0; literal.length() == text.length() && at < text.length(); at++) {
            isQuoted ^= text.charAt(at) == '\'';
            if (text.charAt(at) != literal.charAt(at)) {
                boolean isSign = at + 1 < text.length()
                        && Character.isDigit(text.charAt(at + 1))
                        && endsAt(isQuoted ? CLOCK : MANTISSA, text, at);
                text.setCharAt(at, isSign || (isQuoted && encodesSpaces) ? '+' : ' ');
            }
        }
        return text.toString();
    }

    private static boolean endsAt(Pattern pattern, CharSequence text, int end) {
        return pattern.matcher(text).region(Math.max(0, end - LOOK_BACK), end).find();
    }

    static String toSql(String text) {
        StringBuilder sql = new StringBuilder();
        Matcher negated = NEGATED.matcher(text);
        for (int at = 0; at < text.length(); ) {
            char next = text.charAt(at);
            if (next == '\'') {
                at = copyText(text, at, sql);
            } else if (next == '(' && negated.region(at, text.length()).lookingAt()) {
                sql.append(" -").append(negated.group(1)).append(' ');
                at = negated.end();
            } else {
                int end = next == '"' ? Math.max(at, text.indexOf('"', at + 1)) + 1 : at + 1;
                sql.append(text, at, end);
                at = end;
            }
        }
        return sql.toString();
    }

    /** Returns where the quoted text ends. In a pattern, a backslash that is left takes the meaning from a wildcard, or from another. */
    private static int copyText(String text, int start, StringBuilder sql) {
        StringBuilder quoted = new StringBuilder("'");
        int at = start + 1;
        for (boolean isOpen = true; isOpen && at < text.length(); ) {
            int escape = text.startsWith("''", at)
                    ? ESCAPES.indexOf('\'')
                    : text.charAt(at) == '\\' && at + 1 < text.length() ? ESCAPES.indexOf(text.charAt(at + 1)) : -1;
            isOpen = escape >= 0 || text.charAt(at) != '\'';
            quoted.append(escape >= 0 ? ESCAPED.get(escape) : text.substring(at, at + 1));
            at += escape >= 0 ? 2 : 1;
        }
        if (quoted.indexOf("\\") >= 0
                && endsAt(AFTER_LIKE, text, start)
                && !ESCAPE.matcher(text).region(at, text.length()).lookingAt()) {
            sql.append(BACKSLASH
                            .matcher(quoted)
                            .replaceAll(found ->
                                    Matcher.quoteReplacement(found.group().length() == 2 ? found.group() : "\\\\")))
                    .append(" ESCAPE '\\'");
        } else {
            sql.append(quoted);
        }
        return at;
    }
}
