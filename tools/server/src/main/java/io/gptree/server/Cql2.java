package io.gptree.server;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites what CQL2 text spells otherwise than SQL, so that the one parser of filters can read it. */
final class Cql2 {
    private static final String ESCAPES = "abtnvfr\\'";
    private static final List<String> ESCAPED = List.of("\007", "\b", "\t", "\n", "\013", "\f", "\r", "\\", "''");

    /** How QGIS writes a negative number. */
    private static final Pattern NEGATED = Pattern.compile("\\(\\s*-\\s*\\(\\s*([\\d.][-+\\w.]*)\\s*\\)\\s*\\)");

    private Cql2() {}

    static String toSql(String text) {
        StringBuilder sql = new StringBuilder();
        Matcher negated = NEGATED.matcher(text);
        char quote = 0;
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            int escape =
                    quote == '\'' && next == '\\' && at + 1 < text.length() ? ESCAPES.indexOf(text.charAt(at + 1)) : -1;
            if (escape >= 0) {
                sql.append(ESCAPED.get(escape));
                at++;
            } else if (quote == 0
                    && next == '('
                    && negated.region(at, text.length()).lookingAt()) {
                sql.append(" -").append(negated.group(1)).append(' ');
                at = negated.end() - 1;
            } else {
                sql.append(next);
                quote = next == quote ? 0 : quote == 0 && (next == '\'' || next == '"') ? next : quote;
            }
        }
        return sql.toString();
    }
}
