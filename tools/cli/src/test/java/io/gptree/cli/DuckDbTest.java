package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.io.geometry.Wkt;
import io.gptree.writer.CoordinateUnit;
import io.gptree.writer.GpTreeWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet that DuckDB writes, and ours as DuckDB reads it. */
class DuckDbTest extends CliTest {
    /** An @ stands for the folder. Returns the rows, with their cells between bars. */
    private String duck(String sql) throws SQLException {
        Properties offline = new Properties();
        offline.setProperty("autoinstall_known_extensions", "false");
        try (Connection database = DriverManager.getConnection("jdbc:duckdb:", offline);
                Statement statement = database.createStatement()) {
            StringBuilder out = new StringBuilder();
            for (ResultSet rows = statement.execute(sql.replace("@", folder + "/")) ? statement.getResultSet() : null;
                    rows != null && rows.next();
                    out.append('\n')) {
                for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
                    out.append(column == 1 ? "" : "|").append(rows.getString(column));
                }
            }
            return out.toString();
        }
    }

    private String table(String input) {
        ok("build " + input + " -o @x.gpt");
        return ok("export @x.gpt");
    }

    @ParameterizedTest
    @CsvSource({"uncompressed, V1", "snappy, V2", "gzip, V1", "zstd, V2", "brotli, V1", "lz4, V2"})
    void everyCodecAndEncodingGivesWhatCsvDoes(String codec, String version) throws SQLException {
        String rows =
                "(SELECT i AS n, 'name ' || i AS name, if(i % 7 = 0, NULL, 'kind ' || i % 3) AS kind, i % 2 = 0 AS even, i / 4 AS lon, 1.5::DOUBLE AS lat FROM range(5000) t(i))";
        duck("COPY " + rows + " TO '@a.parquet' (COMPRESSION " + codec + ", PARQUET_VERSION " + version
                + ", ROW_GROUP_SIZE 2048); COPY " + rows + " TO '@a.csv'");
        assertEquals(table("@a.csv"), table("@a.parquet"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1.5::DOUBLE AS lon, 2.5::FLOAT AS lat |
            1.50::DECIMAL(9, 2) AS pickup_longitude, '2.5' AS pickup_latitude |
            'POINT (1.5 2.5)' AS place |
            '{"type":"Point","coordinates":[1.5,2.5]}' AS place |
            ST_AsWKB('POINT (1.5 2.5)'::GEOMETRY) AS place |
            'POINT (1.5 2.5)'::GEOMETRY AS place | , GEOPARQUET_VERSION V1
            'POINT (1.5 2.5)'::GEOMETRY AS place | , GEOPARQUET_VERSION V2
            'POINT (1.5 2.5)'::GEOMETRY AS place | , GEOPARQUET_VERSION NONE
            """)
    void theGeometryIsFoundWithoutAFlag(String columns, String options) throws SQLException {
        duck("COPY (SELECT {'a': [1, NULL], 'b': MAP {'k': 'v'}} AS nested, " + columns
                + ") TO '@a.parquet' (FORMAT parquet" + Objects.toString(options, "") + ")");
        assertEquals(
                "id,nested,wkt\n0,\"{\"\"a\"\":[1,null],\"\"b\"\":{\"\"k\"\":\"\"v\"\"}}\",POINT (1.5 2.5)\n",
                table("@a.parquet"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"export @x.gpt", "join @x.gpt @a.parquet -k 1"})
    void typesSurviveAnIndexAndAJoin(String command) throws SQLException {
        duck("""
        COPY (SELECT * FROM (VALUES
          (DATE '2026-02-28', TIMESTAMP '1969-12-31 23:59:59.999999', TIMESTAMPTZ '2026-02-28 10:00:00+01',
           2.50::DECIMAL(9,2), -123456789012345678901234.5::DECIMAL(38,4), TIMESTAMP_NS '2026-02-28 10:00:00.123456789', NULL::BIGINT, 1, 1),
          ('infinity'::DATE, 'infinity'::TIMESTAMP, NULL, -3, 0, NULL, NULL, 2, 2),
          ('-infinity'::DATE, '-infinity'::TIMESTAMP, NULL, NULL, NULL, NULL, NULL, 3, 3)) t(d, t, z, p, w, n, e, lon, lat)) TO '@a.parquet'
        """);
        ok("build @a.parquet -o @x.gpt");
        ok(command + " -o @b.parquet");
        String columns = "SELECT typeof(COLUMNS('^[dtzpwne]$')), COLUMNS('^[dtzpwne]$')::VARCHAR FROM ";
        assertEquals(duck(columns + "'@a.parquet'"), duck(columns + "'@b.parquet'"));
        assertEquals("id\n1\n", ok("range @x.gpt --bbox 0,0,9,9 --where \"d > '9999-12-31'\""));
    }

    @Test
    void aTablesTypesReachParquetThoughNoRowMatches() throws SQLException, IOException {
        write("a.csv", "ID,day,open,price,lon,lat\n7,28/02/2026,TRUE,2.50,1,1\n");
        write("b.csv", "seen,zip,lon,lat\n14 Mar 2026,06037,5,5\n");
        ok("build @a.csv -o @x.gpt");
        ok("join @x.gpt @b.csv --left --fields * -o @b.parquet");
        assertEquals(
                "2026-03-14|06037|BIGINT|DATE|BOOLEAN|DOUBLE\n",
                duck("SELECT seen, zip, typeof(ID), typeof(day), typeof(open), typeof(price) FROM '@b.parquet'"));
        ok("export @x.gpt -o @a.parquet");
        assertEquals("0|7\n", duck("SELECT id, ID_2 FROM '@a.parquet'"));
    }

    @Test
    void aCoveringColumnIsLeftOutUnlessItIsNamed() throws SQLException {
        duck("""
        COPY (SELECT ST_AsWKB('POINT (1 2)'::GEOMETRY) AS g, {'xmin': 1} AS box) TO '@a.parquet' (KV_METADATA {geo:
          '{"primary_column":"g","columns":{"g":{"encoding":"WKB","covering":{"bbox":{"xmin":["box","xmin"]}}}}}'})
        """);
        assertEquals("id,wkt\n0,POINT (1 2)\n", table("@a.parquet"));
        assertEquals(
                "id,box,wkt",
                table("@a.parquet --fields box").lines().findFirst().orElseThrow());
    }

    /** A letter stands for a vertex. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            point | A | NULL | POINT (0 0);
            linestring | [A, B] | [] | LINESTRING (0 0,4 0);LINESTRING EMPTY
            multipoint | [A, B] | [C] | MULTIPOINT ((0 0),(4 0));MULTIPOINT ((0 4))
            polygon | [[A, B, C, A], [A, C, B, A]] | NULL | POLYGON ((0 0,4 0,0 4,0 0),(0 0,0 4,4 0,0 0));
            multilinestring | [[A, B], [], [C, A]] | [] | MULTILINESTRING ((0 0,4 0),EMPTY,(0 4,0 0));MULTILINESTRING EMPTY
            multipolygon | [[[A, B, C, A]], [[C, B, A, C]]] | [[[A, B, C, A]]] | MULTIPOLYGON (((0 0,4 0,0 4,0 0)),((0 4,4 0,0 0,0 4)));MULTIPOLYGON (((0 0,4 0,0 4,0 0)))
            """)
    void nativeEncodingsAreRead(String encoding, String first, String second, String expected) throws SQLException {
        String values = ("(" + first + "), (" + second + ")")
                .replace("A", "{x: 0e0, y: 0e0}")
                .replace("B", "{x: 4e0, y: 0e0}")
                .replace("C", "{x: 0e0, y: 4e0}");
        duck("COPY (FROM (VALUES " + values
                + ") t(g)) TO '@a.parquet' (KV_METADATA {geo: '{\"primary_column\":\"g\",\"columns\":{\"g\":{\"encoding\":\""
                + encoding + "\"}}}'})");
        assertEquals(
                expected,
                table("@a.parquet")
                        .lines()
                        .skip(1)
                        .map(line -> line.substring(2).replace("\"", ""))
                        .collect(Collectors.joining(";")));
    }

    @Test
    @Tag("long")
    void threadsShareADictionary() throws SQLException {
        duck(
                "COPY (SELECT 1 AS x, 2 AS y, repeat('k', 1 + (i % 3)::INT) AS kind, [kind] AS kinds FROM range(300000) t(i)) TO '@a.parquet'");
        assertEquals(
                3,
                table("@a.parquet --threads 8")
                        .lines()
                        .skip(1)
                        .map(line -> line.substring(line.indexOf(',')))
                        .distinct()
                        .count());
    }

    @Test
    void aPartitionedFolderKeepsItsPartitionsAsFields() throws SQLException {
        duck(
                "COPY (SELECT i AS lon, 1 AS lat, 'a b/' || i % 2 AS kind FROM range(4) t(i)) TO '@t' (FORMAT parquet, PARTITION_BY kind)");
        assertEquals(
                "id,kind,wkt\n0,a b/0,POINT (0 1)\n1,a b/0,POINT (2 1)\n2,a b/1,POINT (1 1)\n3,a b/1,POINT (3 1)\n",
                table("@t"));
    }

    @Test
    void ourParquetIsTypedAndLosesNothing() throws Exception {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("a.gpt"))) {
            writer.setCrs("EPSG:27700", CoordinateUnit.METRES);
            writer.add(
                    -1,
                    Wkt.parse("POINT(0.1 2)"),
                    Map.of(
                            "a",
                            Long.MAX_VALUE,
                            "b",
                            1,
                            "c",
                            "007",
                            "d",
                            true,
                            "e",
                            new byte[] {65},
                            "f",
                            9_007_199_254_740_993L,
                            "geometry",
                            "東京"));
            writer.add(2, Wkt.parse("MULTIPOLYGON(((0 0,1 0,0 1,0 0)))"), Map.of("a", 2, "b", 0.1, "c", 7, "f", 0.5));
            writer.add(3, null);
            writer.add(4, Wkt.parse("POINT EMPTY"));
            writer.commit();
        }
        ok("export @a.gpt -o @a.parquet");
        assertEquals(
                "BIGINT BIGINT DOUBLE VARCHAR BOOLEAN BLOB VARCHAR VARCHAR GEOMETRY\n",
                duck("SELECT string_agg(split_part(column_type, '(', 1), ' ') FROM (DESCRIBE FROM '@a.parquet')"));
        assertEquals("""
                -1|9223372036854775807|1.0|007|true|A|9007199254740993|東京|POINT (0.1 2)
                2|2|0.1|7|null|null|0.5|null|MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)))
                3|null|null|null|null|null|null|null|null
                4|null|null|null|null|null|null|null|POINT EMPTY
                """, duck("SELECT COLUMNS(*)::VARCHAR FROM '@a.parquet'"));
        duck("COPY (FROM '@a.parquet') TO '@b.parquet'");
        assertEquals(table("@a.parquet --id id"), table("@b.parquet --id id"));
        assertTrue(ok("inspect @x.gpt").contains("EPSG:27700"));
    }

    @Test
    void queriesAndJoinsWriteParquet() throws Exception {
        write("p.csv", "name,lon,lat\na,1.50,2\nb,30,40\n");
        ok("build @p.csv -o @a.gpt");
        ok("knn @a.gpt --point 1.5,5 -k 1 -o @knn.parquet");
        assertEquals("0|3.0|a|POINT (1.5 2)\n", duck("SELECT COLUMNS(*)::VARCHAR FROM '@knn.parquet'"));
        ok("join @a.gpt @p.csv -k 1 -o @join.parquet");
        assertEquals(
                "a|3.5|0|0.0|POINT (1.5 2)\n",
                duck("SELECT name, lon + lat, match_id, distance, geometry::VARCHAR FROM '@join.parquet' LIMIT 1"));
        ok("range @a.gpt --queries @p.csv --count -o @count.parquet");
        assertEquals(
                "0|1\n1|1\n0\n",
                duck("FROM '@count.parquet'")
                        + duck("SELECT count(*) FROM parquet_kv_metadata('@count.parquet') WHERE key = 'geo'"));
        ok("range @a.gpt --point 0,0 -o @none.parquet");
        assertEquals("null\n", duck("SELECT sum(id) FROM '@none.parquet'"));
        atTerminal = true;
        fails(2, "export @a.gpt --format parquet", "not text");
    }

    @Test
    void aSystemThatCannotBeDescribedIsWarnedOfAndKept() throws IOException {
        write("p.wkt", "POINT(1000 2000)\n");
        ok("build @p.wkt -o @a.gpt --crs site-grid");
        assertTrue(run(words("export @a.gpt -o @a.parquet")).err().contains("other programs will see no system"));
        table("@a.parquet");
        assertTrue(ok("inspect @x.gpt").contains("site-grid"));
    }

    @ParameterizedTest
    @Tag("long")
    @ValueSource(strings = {"repeat('a', 100000000)", "list_transform(range(20000000), lambda i: 0)"})
    void aHugeRowIsRefusedInASmallHeap(String value) throws Exception {
        duck("COPY (SELECT 1 AS x, 2 AS y, " + value + " AS huge) TO '@a.parquet' (COMPRESSION zstd)");
        assertTrue(inSmallHeap(1, "build @a.parquet -o @x.gpt").contains("over the limit"));
    }

    @Test
    @Tag("long")
    void aTableLargerThanTheHeapGoesOutAndComesBack() throws Exception {
        duck(
                "COPY (SELECT i % 100 AS x, 2 AS y, repeat(md5(i::VARCHAR), 30) AS text FROM range(300000) t(i)) TO '@wide.csv'");
        ok("build @wide.csv -o @a.gpt");
        inSmallHeap(0, "export @a.gpt -o @a.parquet");
        inSmallHeap(0, "build @a.parquet -o @x.gpt");
        assertEquals(
                "0\n",
                duck("SELECT count(*) FROM (SELECT text FROM '@a.parquet' EXCEPT SELECT text FROM '@wide.csv')"));
    }

    @Test
    void theScalarsOfAColumnOfJsonAreEncodedOnce() throws SQLException {
        duck("""
            COPY (SELECT j::JSON AS j, {'inner': j::JSON} AS s, 1 AS x, 2 AS y
                FROM (VALUES ('"a"'), ('5'), ('true'), ('[1]'), ('"[1]"')) t(j)) TO '@a.parquet'""");
        List<String> values = List.of("\"a\"", "5", "true", "[1]", "\"[1]\"");
        assertEquals(
                values.stream()
                        .map(json -> "\"j\":" + json + ",\"s\":{\"inner\":" + json + "}")
                        .toList(),
                contents("@a.parquet")
                        .lines()
                        .map(line -> line.replaceAll(".*\"properties\":\\{(.*)},\"geometry.*", "$1"))
                        .toList());
        ok("export @contents.gpt -o @b.parquet");
        assertEquals(String.join("|JSON\n", values) + "|JSON\n", duck("SELECT j, typeof(j) FROM '@b.parquet'"));
    }

    @Test
    void aMemberOfAStructHasItsOwnType() throws SQLException {
        duck(
                "COPY (SELECT {'primary': 'Lido', 'since': DATE '2026-03-01', 'fee': {'adult': 2.50::DECIMAL(4,2)}} AS names, 1 AS x, 2 AS y) TO '@a.parquet'");
        ok(
                "build @a.parquet --id names.primary --fields names.since,names.fee.adult --where 'names.fee.adult > 2' -o @x.gpt");
        ok("export @x.gpt -o @b.parquet");
        assertEquals(
                "Lido|DATE|DECIMAL(4,2)\n",
                duck("SELECT id, typeof(\"names.since\"), typeof(\"names.fee.adult\") FROM '@b.parquet'"));
        assertEquals("names.primary,match_id\nLido,Lido\n", ok("join @x.gpt @a.parquet --keep names.primary"));
    }

    /** DuckDB writes no INT96. A blob of 8 bytes after its length has the same layout: 8 ns, and then the Julian day. */
    @Test
    void theNanosecondsOfAnInt96AreKept() throws Exception {
        duck(
                "COPY (SELECT from_hex('000000008c3d2500') AS t, 1 AS x, 2 AS y) TO '@a.parquet' (COMPRESSION uncompressed, DICTIONARY_SIZE_LIMIT 0)");
        ByteBuffer file =
                ByteBuffer.wrap(Files.readAllBytes(folder.resolve("a.parquet"))).order(ByteOrder.LITTLE_ENDIAN);
        int start = file.limit() - 8 - file.getInt(file.limit() - 8);
        FileMetaData footer =
                Util.readFileMetaData(new ByteArrayInputStream(file.array(), start, file.limit() - start));
        footer.schema.get(1).setType(Type.INT96);
        footer.row_groups.get(0).columns.get(0).meta_data.setType(Type.INT96);
        ByteArrayOutputStream changed = new ByteArrayOutputStream();
        Util.writeFileMetaData(footer, changed);
        Files.write(
                folder.resolve("a.parquet"),
                file.put(start, changed.toByteArray()).array());

        assertTrue(table("@a.parquet").contains("1970-01-01T00:00:00.000000008Z"));
        assertTrue(ok("inspect @x.gpt --json").contains("timestamptz(9)"));
        for (String line : List.of("export @x.gpt", "join @x.gpt @a.parquet")) {
            ok(line + " -o @b.parquet");
            assertEquals("INT64\n", duck("SELECT type FROM parquet_schema('@b.parquet') WHERE name = 't'"));
            assertTrue(contents("@b.parquet").contains("00.000000008Z"));
        }
    }

    @Test
    void manyPagesOfEveryEncodingReadBackWithRightStatistics() throws SQLException {
        duck("""
                COPY (SELECT i AS n, if(i % 5 = 0, NULL, i % 7) AS few, if(i < 70000, i % 9, i) AS growing, if(i < 70000, NULL, 'w' || i % 3) AS late,
                    if(i < 66000, 'same', 'w' || i) AS word, if(i % 11 = 0, NULL, i % 3 = 0) AS truth, if(i = 99, 'NaN'::DOUBLE, (i - 500) / 8) AS real,
                    -i / 4 AS falling, DATE '1960-01-01' + i::INT % 9000 AS day, TIMESTAMP '1969-12-01' + to_microseconds(i * 77777770) AS stamp,
                    (i % 50 * 1e20)::DECIMAL(30, 2) AS wide, i % 360 - 180 AS lon, i % 160 - 80 AS lat FROM range(140000) t(i)) TO '@a.parquet'
                """);
        ok("build @a.parquet -o @x.gpt");
        ok("export @x.gpt --covering -o @b.parquet");
        String columns = "SELECT n, few, growing, late, word, truth, real, falling, day, stamp, wide, ";
        for (String where : List.of(
                "true",
                "few IS NULL",
                "growing > 139990",
                "real > 17000",
                "falling < -34999",
                "day < '1960-01-05'",
                "stamp > '1970-04-01'")) {
            String given = columns + "lon, lat FROM '@a.parquet' WHERE " + where;
            String ours = columns + "bbox.xmin, bbox.ymax FROM '@b.parquet' WHERE " + where;
            assertEquals(
                    "0\n",
                    duck("SELECT count(*) FROM ((" + given + " EXCEPT ALL " + ours + ") UNION ALL (" + ours
                            + " EXCEPT ALL " + given + "))"),
                    where);
        }
        assertEquals(
                "ZSTD|true\n",
                duck(
                        "SELECT DISTINCT compression, encodings LIKE '%DICTIONARY%' FROM parquet_metadata('@b.parquet') WHERE path_in_schema = 'few'"));
        assertTrue(duck("SELECT decode(value) FROM parquet_kv_metadata('@b.parquet')")
                .contains("\"covering\":{\"bbox\":{\"xmin\":[\"bbox\",\"xmin\"]"));
        ok("build @b.parquet --id id --fields n,few,growing,late,word,truth,real,falling,day,stamp,wide -o @y.gpt");
        assertEquals(ok("export @x.gpt"), ok("export @y.gpt"));
    }

    @Test
    void theTotalsOfAJoinAreThoseOfSqlInTheirTypes() throws IOException, SQLException {
        write("zones.csv", "wkt\n\"POLYGON((0 0,5 0,5 9,0 9,0 0))\"\n\"POLYGON((5 0,9 0,9 9,5 9,5 0))\"\n");
        duck(
                "COPY (SELECT i % 9 + 0.5::DOUBLE AS lon, 1 AS lat, if(i % 7 = 0, NULL, i / 8)::DECIMAL(9, 3) AS fare, i::INT AS n, "
                        + "DATE '2026-01-01' + (i % 400)::INT AS day, 'car ' || i AS car FROM range(9000) t(i)) TO '@trips.parquet'");
        ok("build @zones.csv -o @zones.gpt");
        ok(
                "join @zones.gpt @trips.parquet --rows-where 'n > 10' --count --sum fare,n --mean n --min day --max car,fare -o @sums.parquet");
        assertEquals(
                duck(
                        "SELECT (lon > 5)::INT, count(*), sum(fare), sum(n), avg(n), min(day), max(car), max(fare) FROM '@trips.parquet' "
                                + "WHERE n > 10 GROUP BY 1 ORDER BY 1"),
                duck("FROM '@sums.parquet'"));
        assertEquals(
                "DECIMAL(38,3)|BIGINT|DATE\n",
                duck("SELECT DISTINCT typeof(sum_fare), typeof(sum_n), typeof(min_day) FROM '@sums.parquet'"));
    }
}
