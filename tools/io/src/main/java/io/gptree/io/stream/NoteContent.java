package io.gptree.io.stream;

import io.gptree.io.table.ColumnNames;
import io.gptree.io.text.Columns;
import java.util.List;
import java.util.regex.Pattern;

/** Tells, of a file in which no feature was found, whether it is a note or data that cannot be read. */
final class NoteContent {
    private static final Pattern DOCUMENT = Pattern.compile("%PDF|\u0089PNG|\u00ff\u00d8\u00ff|GIF8|\\{\\\\rtf");
    private static final Pattern OF_FEATURES =
            Pattern.compile("\"(features|geometry|coordinates|geometries|arcs)\"\\s*:\\s*[\\[{n]");
    private static final int LINES = 5;

    private NoteContent() {}

    /** Takes its first bytes, as Latin-1. */
    static boolean isNote(String start, boolean isNamedAsNote, boolean isNamedAsData) {
        String text = start.replaceFirst("^[\\s\u00ef\u00bb\u00bf]+", "");
        if (DOCUMENT.matcher(start).lookingAt()) {
            return true;
        } else if (Foreign.isOne(start)) {
            return false;
        } else if (start.indexOf('\0') >= 0) {
            return isNamedAsNote && !isNamedAsData;
        } else if (text.startsWith("{") || text.startsWith("[")) {
            return !OF_FEATURES.matcher(text).find();
        }
        return isTable(text)
                ? isNamedAsNote
                        && !ColumnNames.areHeader(
                                List.of(text.lines().findFirst().orElse("").split("[" + Columns.SEPARATORS + "]", -1)))
                : isNamedAsNote || !isNamedAsData;
    }

    /** Whether its first lines have as many of some separator. */
    private static boolean isTable(String text) {
        List<String> lines = text.replaceAll("\"[^\"]*\"", "")
                .lines()
                .filter(line -> !line.isBlank())
                .limit(LINES)
                .toList();
        return lines.size() > 1
                && !text.startsWith("<")
                && Columns.SEPARATORS
                        .chars()
                        .anyMatch(separator -> lines.get(0).indexOf(separator) >= 0
                                && lines.stream()
                                                .mapToLong(line -> line.chars()
                                                        .filter(c -> c == separator)
                                                        .count())
                                                .distinct()
                                                .count()
                                        == 1);
    }
}
