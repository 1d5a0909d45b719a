package io.gptree.io.wkt;

import io.gptree.io.geometry.Wkt;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.text.Columns;
import io.gptree.io.text.Lines;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One WKT, EWKT or hexadecimal WKB a line. */
public final class WktLinesReader extends FeatureReader {
    private final Lines lines;

    public WktLinesReader(String name, Reader text) {
        this.lines = hold(new Lines(name, text, '\n'));
        facts.fields = List.of();
    }

    /** The first line is a geometry and nothing else, such as further cells. */
    public static boolean recognises(String sample) {
        String line = sample.strip().lines().findFirst().orElse("").strip();
        int depth = 0;
        String body = line.replaceFirst("(?i)^SRID=\\d+;", "");
        for (int i = 0; i < body.length(); i++) {
            char c = body.charAt(i);
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
            if (depth == 0 && Columns.SEPARATORS.indexOf(c) >= 0) {
                return false;
            }
        }
        return Wkt.looksLikeGeometry(line);
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        String line = lines.next();
        return line == null
                ? null
                : new RawRecord("line", lines.line(), line.length(), values -> new Feature(Wkt.parse(line)));
    }
}
