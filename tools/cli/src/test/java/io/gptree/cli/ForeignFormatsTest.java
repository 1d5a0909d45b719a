package io.gptree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.Comparator;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is not read is named, and the line that is suggested for it works. */
class ForeignFormatsTest extends CliTest {
    @BeforeEach
    void writeSource() throws IOException {
        write(
                "source.geojson",
                "{\"type\":\"Feature\",\"properties\":{\"name\":\"a\",\"lon\":1.5,\"lat\":2.5},\"geometry\":{\"type\":\"Point\",\"coordinates\":[1.5,2.5]}}");
    }

    /** Runs the suggested line in a shell, and returns what its output holds. */
    private String followAdvice(String input, String named, String flags) throws Exception {
        Outcome refusal = run("build", "@" + input, "-o", "@x.gpt");
        assertEquals(1, refusal.status());
        Matcher line = Pattern.compile("`(ogr2ogr .*?(converted\\.\\w+) .*)`").matcher(refusal.err());
        assertTrue(refusal.err().contains(named) && line.find(), refusal.err());
        write("advice.sh", line.group(1));
        gdal("sh advice.sh");
        return contents("@" + line.group(2) + " " + flags);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a.kml | is KML |  |
            a.kmz | is KMZ | -f LIBKML |
            a.gml | is GML |  |
            a.gpx | is GPX | -select name | --layer waypoints
            a.xlsx | xlsx |  |
            a.ods | OpenDocument |  |
            a.tab | is MapInfo |  |
            a.mif | is MapInfo |  |
            a.gdb | File Geodatabase | -f OpenFileGDB -nlt POINT |
            """)
    void whatGdalWritesIsNamed(String file, String named, String writing, String reading) throws Exception {
        gdal("ogr2ogr " + file + " source.geojson " + Objects.toString(writing, ""));
        assertTrue(followAdvice(file, named, Objects.toString(reading, "")).matches("(?s).*\\[1\\.(5|49).*"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            it's $(a) b.json | is TopoJSON | {"type":"Topology","objects":{"p":{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[1.5,2.5]}]}},"arcs":[]} |
            a.json | is Esri JSON | {"geometryType":"esriGeometryPoint","fields":[],"features":[{"attributes":{},"geometry":{"x":1.5,"y":2.5}}]} |
            a.osm | is OpenStreetMap XML | <?xml version="1.0"?><osm version="0.6"><node id="1" lon="1.5" lat="2.5"><tag k="name" v="a"/></node></osm> | --layer points
            """)
    void whatGdalOnlyReadsIsNamed(String file, String named, String text, String reading) throws Exception {
        write(file, text);
        assertTrue(followAdvice(file, named, Objects.toString(reading, "")).contains("[1.5,2.5]"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.osm.pbf", "it's a download"})
    void openStreetMapIsReadThroughOsmium(String name) throws Exception {
        write("a.osm", """
            <osm version="0.6"><node id="1" lon="1" lat="2"><tag k="amenity" v="cafe"/></node><node id="2" lon="2" lat="2"/>
            <node id="3" lon="2" lat="3"/><way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="building" v="yes"/></way></osm>""");
        gdal("osmium cat a.osm -f pbf -o \"" + name + "\"");
        Matcher line = Pattern.compile("`(.*osmium .*) \\| gptree (.*) converted.gpt`")
                .matcher(run("build", "@" + name, "-o", "@x.gpt").err());
        assertTrue(line.find());
        write("advice.sh", line.group(1));
        standardInput = gdal("sh advice.sh").getBytes(UTF_8);
        ok(line.group(2) + " @x.gpt");
        assertEquals(
                "id\na2\nn1\nw1",
                ok("range @x.gpt --point 1,2")
                        .lines()
                        .sorted(Comparator.comparing((String id) -> !id.equals("id"))
                                .thenComparing(id -> id))
                        .collect(Collectors.joining("\n")));
        ok(line.group(2) + " @x.gpt --where \"amenity = 'cafe'\"");
        assertEquals("id\nn1\n", ok("range @x.gpt --point 1,2"));
    }

    @Test
    void theLineReachesIntoAnArchive() throws Exception {
        gdal("ogr2ogr a.gml source.geojson");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(folder.resolve("a.zip")))) {
            out.putNextEntry(new ZipEntry("a.gml"));
            Files.copy(folder.resolve("a.gml"), out);
        }
        assertTrue(followAdvice("a.zip", "is GML", "").contains("[1.5,2.5]"));
        Files.delete(folder.resolve("converted.gpkg"));
        gdal("gzip a.gml");
        assertTrue(followAdvice("a.gml.gz", "is GML", "").contains("[1.5,2.5]"));
    }

    @Test
    void aSequenceMayHoldCollectionsAndIsWrittenWithItsSeparators() throws Exception {
        String feature = Files.readString(folder.resolve("source.geojson"));
        write(
                "a.geojsons",
                "\u001e{\"type\":\"FeatureCollection\",\"features\":[" + feature + "," + feature
                        + "]}\n\u001e{\"features\":[\n\u001e" + feature + "\n");
        fails(1, "build @a.geojsons -o @x.gpt", "line 2");
        assertTrue(said("build @a.geojsons -o @x.gpt --skip-invalid").contains("3 features"));
        ok("export @x.gpt -o @out.geojsons");
        assertTrue(Files.readString(folder.resolve("out.geojsons")).matches("(\u001e\\{.*}\n){3}"));
        assertTrue(gdal("ogrinfo -so -al out.geojsons").contains("Feature Count: 3"));
    }

    @ParameterizedTest
    @CsvSource({
        "SHIFT_JIS, Shift-JIS, 東京",
        "EUC-KR, EUCKR, 서울",
        "KOI8-R, KOI8 R, Москва",
        "BIG5, Big-5, 臺北",
        "EUC-JP, euc jp, 大阪",
        "GBK, GB-K, 北京"
    })
    void aCodePageMayBeSpeltWithOtherHyphens(String encoding, String spelling, String text) throws Exception {
        write("a.csv", "name,WKT\n" + text + ",POINT(1 2)\n");
        gdal("ogr2ogr a.shp a.csv -select name -lco ENCODING=" + encoding);
        write("a.cpg", spelling);
        assertTrue(contents("@a.shp").contains(text));
    }

    @Test
    void othersAreNamedByTheirFirstBytes() throws IOException {
        write("a.pbf", "\0\0\0\r\n\tOSMHeader\u0018");
        fails(1, "build @a.pbf -o @x.gpt", "is OpenStreetMap PBF", "osmium export");
        write("a.json", "{\"features\":[{\"attributes\":{\"type\":1},\"geometry\":{\"x\":1,\"y\":2}}]}");
        fails(1, "build @a.json -o @x.gpt", "is Esri JSON");
        write("a.json", "{\"features\":[{\"attributes\":{},\"type\":\"Feature\",\"geometry\":null}]}");
        ok("build @a.json -o @x.gpt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gpkg", "fgb"})
    void curveTypesAreReadUnlessTheyHoldAnArc(String format) throws Exception {
        write(
                "c.csv",
                "n,WKT\n1,\"MULTISURFACE(((0 0,4 0,4 4,0 0)),CURVEPOLYGON(COMPOUNDCURVE((5 0,9 0),(9 0,9 4,5 0))))\"\n2,\"MULTICURVE((0 0,1 1),COMPOUNDCURVE((2 2,3 3)))\"\n");
        gdal("ogr2ogr c." + format + " c.csv -select n -lco SPATIAL_INDEX=NO");
        ok("build @c." + format + " -o @x.gpt --no-fields");
        assertEquals(
                "id,wkt\n0,\"MULTIPOLYGON (((0 0,4 0,4 4,0 0)),((5 0,9 0,9 4,5 0)))\"\n1,\"MULTILINESTRING ((0 0,1 1),(2 2,3 3))\"\n",
                ok("export @x.gpt"));
        write("c.csv", "n,WKT\n1,\"CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0))\"\n");
        gdal("ogr2ogr arc." + format + " c.csv -select n");
        assertTrue(followAdvice("arc." + format, "circular arc", "").contains("Polygon"));
    }

    @Test
    void aGeoPackageGivesItsGeneratedColumns() throws Exception {
        gdal("ogr2ogr a.gpkg source.geojson -select lon -nln t");
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("a.gpkg"));
                Statement statement = database.createStatement()) {
            statement.execute("ALTER TABLE t ADD COLUMN twice REAL GENERATED ALWAYS AS (2 * lon) VIRTUAL");
        }
        assertTrue(contents("@a.gpkg").contains("{\"lon\":1.5,\"twice\":3.0}"));
    }
}
