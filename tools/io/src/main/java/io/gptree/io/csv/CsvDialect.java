package io.gptree.io.csv;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import io.gptree.io.refusal.InputLimits;
import io.gptree.io.text.Values;
import java.io.Reader;
import java.util.List;

/**
 * How the cells of a table are written.
 *
 * @param padded whether spaces stand round the separators
 * @param spaceBeforeQuotes whether they do before quoted cells, at least
 */
record CsvDialect(char separator, boolean quoted, boolean padded, boolean spaceBeforeQuotes) {
    /** A noncharacter, which no text holds. */
    private static final char NO_QUOTE = '\uFFFF';

    CsvReader<CsvRecord> open(Reader text) {
        CsvRecordHandler handler = CsvRecordHandler.builder()
                .maxFields(InputLimits.MAX_FIELDS)
                .maxFieldSize(InputLimits.MAX_RECORD_CHARS)
                .maxRecordSize(InputLimits.MAX_RECORD_CHARS)
                .build();
        return CsvReader.builder()
                .fieldSeparator(separator)
                .quoteCharacter(quoted ? '"' : NO_QUOTE)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(padded || spaceBeforeQuotes)
                .maxBufferSize(InputLimits.MAX_RECORD_CHARS)
                .build(handler, text);
    }

    static boolean isBlank(List<String> cells) {
        for (String cell : cells) {
            if (!cell.isBlank() && !cell.equals(Values.DOS_END_OF_FILE)) {
                return false;
            }
        }
        return true;
    }
}
