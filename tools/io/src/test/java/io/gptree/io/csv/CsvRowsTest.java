package io.gptree.io.csv;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvRowsTest {
    private static List<List<String>> read(String text, CsvDialect dialect) throws IOException {
        List<List<String>> rows = new ArrayList<>();
        CsvRows reader = new CsvRows("t", new StringReader(text), 0, dialect);
        for (CsvRows.Row row = reader.next(); row != null; row = reader.next()) {
            rows.add(row.cells());
        }
        return rows;
    }

    /** Long enough that rows, escapes and line ends fall across the ends of the buffer. */
    @ParameterizedTest
    @CsvSource({"',', DOUBLED", "';', BACKSLASH", "'\t', DOUBLED", "|, NONE"})
    void whatIsWrittenInADialectIsReadBack(char separator, CsvDialect.Quoting quoting) throws IOException {
        Random random = new Random(separator);
        String letters = quoting == CsvDialect.Quoting.NONE
                ? "ab \"\\"
                : separator == '\t' ? "ab \"\\\n\r" : "ab \"\\\n\r" + separator;
        List<List<String>> rows = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        while (rows.size() < 40_000) {
            List<String> row = Stream.generate(() -> random.ints(random.nextInt(6), 0, letters.length())
                            .mapToObj(i -> "" + letters.charAt(i))
                            .collect(Collectors.joining()))
                    .limit(3)
                    .collect(Collectors.toList());
            row.add(1, "x");
            rows.add(row);
            text.append(row.stream().map(cell -> written(cell, quoting)).collect(Collectors.joining("" + separator)))
                    .append(List.of("\n", "\r\n", "\r").get(random.nextInt(3)));
        }
        assertEquals(rows, read(text.toString(), new CsvDialect(separator, quoting, false, false, 4)));
    }

    private static String written(String cell, CsvDialect.Quoting quoting) {
        return quoting == CsvDialect.Quoting.NONE || cell.matches("\\w*")
                ? cell
                : '"'
                        + (quoting == CsvDialect.Quoting.DOUBLED
                                ? cell.replace("\"", "\"\"")
                                : cell.replaceAll("[\"\\\\]", "\\\\$0"))
                        + '"';
    }

    @ParameterizedTest
    @CsvSource(delimiter = ':', textBlock = """
            a|"tall|1/b|girth 40"|2     : [[a, "tall, 1], [b, girth 40", 2]]
            a|"tall|1//b|plain|2        : [[a, "tall, 1], [b, plain, 2]]
            a|1|"two/c|d|e"             : [[a, 1, two/c|d|e]]
            a|1|"last                   : [[a, 1, "last]]
            a|"Mill" by it|"1"          : [[a, "Mill" by it, 1]]
            a|"two/lines"|1             : [[a, two/lines, 1]]
            a|1|"two/lines"/b|2|c       : [[a, 1, two/lines], [b, 2, c]]
            a|"the \\"old\\"| shop"|1   : [[a, the "old"| shop, 1]]
            a|"40\\""|1/b|"x"|2         : [[a, 40", 1], [b, x, 2]]
            a|"dir\\"|1                 : [[a, dir\\, 1]]
            """)
    void aRowThatItsDialectWouldSpoilIsReadAnotherWay(String text, String rows) throws IOException {
        CsvDialect dialect = new CsvDialect('|', CsvDialect.Quoting.DOUBLED, false, false, 3)
                .withRowTest(row -> row.get(0).equals("b"));
        assertEquals(rows, read(text.replace('/', '\n'), dialect).toString().replace('\n', '/'));
    }
}
