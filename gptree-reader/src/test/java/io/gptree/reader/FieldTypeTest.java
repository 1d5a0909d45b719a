package io.gptree.reader;

import static io.gptree.reader.Fixtures.assertIds;
import static io.gptree.reader.Fixtures.point;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.FieldType;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FieldTypeTest {
    @TempDir
    Path folder;

    private GpTree column(String type, boolean indexed, Object... values) throws IOException {
        Path file = folder.resolve(type.hashCode() + ".gpt");
        try (GpTreeWriter writer = GpTreeWriter.create(
                file, indexed ? WriterOptions.defaults().withIndexedFields("v") : WriterOptions.defaults())) {
            for (int id = 0; id < values.length; id++) {
                writer.add(id, point(id, 0), Map.of("v", values[id]));
            }
            writer.setFieldType("v", FieldType.parse(type));
            writer.commit();
        }
        return GpTree.open(file, OpenMode.VERIFY);
    }

    private static long[] passing(GpTree index, Filter filter) {
        return index.ids(
                Query.range(Fixtures.box(-1, -1, 99, 1), Relation.INTERSECTS).where(filter));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        integer | 1,200 | integer:1200
        integer | 12,34,567 | integer:1234567
        integer | 1'200 | integer:1200
        integer | 12.0 | integer:12
        integer | -9223372036854775808 | integer:-9223372036854775808
        integer | #N/A | null
        double | 2.5E+00 | double:2.5
        double | −2.50 | double:-2.5
        double | nan | null
        double | -inf | double:-Infinity
        double:comma | 1 200,5 | double:1200.5
        double:comma | 1.200 | integer:1200
        decimal(5,2) | 2.50 | double:2.5
        boolean | True | boolean:true
        boolean | N | boolean:false
        date | 14 Mar 2026 | text:2026-03-14
        date | March 14th, 2026 | text:2026-03-14
        date | 2026/3/4 | text:2026-03-04
        date | 14.03.2026 | text:2026-03-14
        date:dmy | 01/02/26 | text:2026-02-01
        date:mdy | 01/02/2026 | text:2026-01-02
        timestamp | 3/14/2026 12:05 AM | text:2026-03-14T00:05
        timestamptz | 2026-03-14 13:05:09 UTC | text:2026-03-14T13:05:09Z
        text | NA | text:NA
        """)
    void aTextIsReadAsItsFieldsTypeAndKeepsItsSpelling(String type, String written, String value) throws IOException {
        try (GpTree index = column(type, false, written)) {
            assertEquals(value, GoldenTest.describe(index.property(0, "v")));
            assertEquals(written, String.valueOf(index.propertyAsWritten(0, "v")));
            assertEquals(type, index.fieldType("v").orElseThrow().toString());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "integer|1.5",
                "integer|1,20",
                "integer|9223372036854775808",
                "double|1e999",
                "decimal(3,2)|10",
                "decimal(3,1)|1.25",
                "boolean|2",
                "date|01/02/2026",
                "date|30 Feb 2026",
                "date|2026-01-01 10:00",
                "timestamp|2026-01-01T10:00Z",
                "binary|0"
            })
    void aTextThatDoesNotFitIsRefused(String type, String written) {
        assertEquals(
                "the field 'v' is of type " + type + ", but id 0 has '" + written + "' there",
                assertThrows(IllegalArgumentException.class, () -> column(type, false, written))
                        .getMessage());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "number",
                "text:dmy",
                "date:comma",
                "decimal(39,0)",
                "decimal(2,3)",
                "integer(4)",
                "timestamp(10)"
            })
    void anUnknownTypeIsRefused(String type) {
        assertThrows(IllegalArgumentException.class, () -> FieldType.parse(type));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFiltersValueIsReadAsItsFieldsType(boolean indexed) throws IOException {
        try (GpTree numbers = column("double", indexed, "12,400", "9", "NA", 12345678.5, 0.1f, "0.1");
                GpTree dates = column("date:dmy", indexed, "28/02/2026", "01/03/2026", "+12026-01-01", "-0044-03-15");
                GpTree truths = column("boolean", indexed, "True", "FALSE");
                GpTree codes = column("text", indexed, "12.1", "12.10", "True")) {
            assertIds(passing(numbers, Filter.parse("v > '10,000'")), 0, 3);
            assertIds(passing(numbers, Filter.parse("v IS NULL")), 2);
            assertIds(passing(numbers, Filter.parse("v LIKE '12345%' OR v LIKE '12,%'")), 0, 3);
            assertIds(passing(numbers, Filter.equal("v", 0.1f)), 4, 5);
            assertIds(passing(dates, Filter.parse("v >= '2026-03-01'")), 1, 2);
            assertIds(passing(dates, Filter.parse("v < '1 Mar 2026'")), 0, 3);
            assertIds(passing(dates, Filter.parse("v IN ('01/03/2026')")), 1);
            assertIds(passing(truths, Filter.parse("v = 'yes'")), 0);
            assertIds(passing(codes, Filter.parse("v = '12.10'")), 1);
            assertIds(passing(codes, Filter.parse("v = 12.10")), 0, 1);
            assertIds(passing(codes, Filter.parse("v = TRUE")), 2);
            String refusal = assertThrows(
                            IllegalArgumentException.class, () -> passing(numbers, Filter.parse("v = 'many'")))
                    .getMessage();
            assertTrue(
                    refusal.contains("the field 'v' is of type double, and cannot be compared with 'many'"), refusal);
            assertThrows(IllegalArgumentException.class, () -> passing(dates, Filter.parse("v > 5")));
        }
    }
}
