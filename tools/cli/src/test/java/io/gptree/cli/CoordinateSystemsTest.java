package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.io.geometry.Geometries;
import io.gptree.reader.GpTree;
import io.gptree.writer.CoordinateUnit;
import io.gptree.writer.GpTreeWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Polygon;

/** Inputs and queries in different systems, as GDAL and others write them. */
class CoordinateSystemsTest extends CliTest {
    private static final String POINT_33 = "294071.081050834 5765288.25473297";
    private static final String ZONE_32 =
            "POLYGON((700000 5760000,710000 5760000,710000 5770000,700000 5770000,700000 5760000))";

    /** A file in the format of its extension, of one geometry. */
    private void layer(String name, String crs, String wkt) throws Exception {
        write("source.csv", "name,WKT\nf0,\"" + wkt + "\"\n");
        gdal("ogr2ogr " + name + " source.csv -select name" + (crs.isEmpty() ? "" : " -a_srs '" + crs + "'"));
    }

    private void index(String name, String crs, String wkt) throws Exception {
        layer(name + ".gpkg", crs, wkt);
        ok("build @" + name + ".gpkg -o @" + name + ".gpt");
    }

    private static String collection(String crs, String geometry) {
        return "{\"type\":\"FeatureCollection\"," + crs
                + "\"features\":[{\"type\":\"Feature\",\"properties\":{},\"geometry\":" + geometry + "}]}";
    }

    private static String named(String crs) {
        return "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"" + crs + "\"}},";
    }

    private double distance(String command) {
        List<String> lines = ok(command).lines().toList();
        return Double.parseDouble(
                lines.get(1).split(",")[List.of(lines.get(0).split(",")).indexOf("distance")]);
    }

    @ParameterizedTest
    @ValueSource(ints = {27700, 3035, 3857})
    void aBoxRoundTheWorldFindsAllOfAProjectedIndex(int code) throws IOException {
        write("uk.csv", "lon,lat\n-0.1,51.5\n-3.2,55.9\n-5.9,54.6\n");
        ok("build @uk.csv -o @uk.gpt --to-crs EPSG:" + code);
        Map.of(
                        "-180,-90,180,90",
                        3,
                        "-179,-85,179,55",
                        2,
                        "-180,-90,-4,90",
                        1,
                        "-180,-60,-30,75",
                        0,
                        "100,-80,-1,80",
                        2)
                .forEach((box, count) -> assertEquals(
                        "count\n" + count + "\n",
                        ok("range @uk.gpt --query-crs EPSG:4326 --count --bbox " + box),
                        box));
    }

    @Test
    void aGeoPackageMayDefineItsSystemInWkt2Alone() throws Exception {
        layer("a.gpkg", "+proj=tmerc +lon_0=10 +x_0=1000 +datum=WGS84", "POINT(1 2)");
        String wkt2 = gdal("gdalsrsinfo -o wkt2 --single-line a.gpkg").strip();
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("a.gpkg"));
                Statement sql = database.createStatement()) {
            sql.execute(
                    "ALTER TABLE gpkg_spatial_ref_sys ADD COLUMN definition_12_063 TEXT NOT NULL DEFAULT 'undefined'");
            sql.execute("UPDATE gpkg_spatial_ref_sys SET definition = 'undefined', definition_12_063 = '" + wkt2
                    + "' WHERE srs_id > 9999");
        }
        ok("build @a.gpkg -o @a.gpt");
        assertTrue(ok("export @a.gpt --rfc7946").matches("(?s).*\\[9\\.99102\\d+,0\\.000018\\d+].*"));
    }

    @ParameterizedTest
    @CsvSource({"4301, true", "4267, true", "4230, true", "4121, true", "4258, false", "4269, false", "4326, false"})
    void aSequenceOnAnotherDatumGetsAWarning(int code, boolean warns) throws IOException {
        write("a.wkt", "POINT(10 50)");
        ok("build @a.wkt -o @a.gpt --crs EPSG:" + code);
        assertEquals(warns, said("export @a.gpt -o @a.geojsonl").contains("will be read as WGS 84"));
    }

    @Test
    void whatARefusalAdvisesGivesAFileThatBuilds() throws Exception {
        layer("earth.gpkg", "EPSG:8857", "POINT(1000 2000)");
        fails(1, "build @earth.gpkg -o @x.gpt --to-crs EPSG:4326", "ogr2ogr -t_srs");
        gdal("ogr2ogr -t_srs EPSG:4326 flat.gpkg earth.gpkg");
        assertTrue(contents("@flat.gpkg --to-crs EPSG:4326").contains("[0.01"));
        layer("fiji.gpkg", "EPSG:32760", "LINESTRING(700000 8000000,900000 8200000)");
        fails(1, "build @fiji.gpkg -o @x.gpt --to-crs EPSG:4326", "ogr2ogr -t_srs -wrapdateline");
        gdal("ogr2ogr -t_srs EPSG:4326 -wrapdateline cut.gpkg fiji.gpkg");
        assertTrue(contents("@cut.gpkg --to-crs EPSG:4326").contains("MultiLineString"));
    }

    @Test
    void mollweideHoldsNearThePoles() throws IOException {
        write("pole.csv", "lon,lat\n180,-89.5\n");
        assertTrue(contents("@pole.csv --to-crs ESRI:54009").matches("(?s).*\\[807438\\.\\d+,-9011008\\.\\d+].*"));
    }

    @Test
    void largeShapesAreKeptUnlessTheyAreRuined() throws IOException {
        String countries = ROOT.resolve("examples/data/countries.geojson").toString();
        write("ny.csv", "lon,lat\n-73.98,40.75\n");
        ok("build @ny.csv -o @ny.gpt --to-crs EPSG:2263");
        assertEquals("name,match_id\nUnited States of America,0\n", ok("join @ny.gpt " + countries + " --keep name"));
        ok("build " + countries + " -o @world.gpt --to-crs ESRI:54009");
        ok("build " + countries + " -o @web.gpt --to-crs EPSG:3857 --skip-invalid");
        assertEquals("count\n176\n", ok("range @web.gpt --count --query-crs EPSG:4326 --bbox -180,-90,180,90"));
        ok("export @web.gpt --rfc7946");
    }

    @Test
    void queriesOfEveryFormatAreTransformed() throws Exception {
        index("zone", "EPSG:25832", ZONE_32);
        for (String format : List.of("geojson", "shp", "fgb", "gpkg")) {
            layer("q." + format, "EPSG:25833", "POINT(" + POINT_33 + ")");
        }
        write("q.wkt", "SRID=25833;POINT(" + POINT_33 + ")\n");
        write(
                "q.postgis",
                collection("", "{\"type\":\"Point\"," + named("EPSG:25833") + "\"coordinates\":[294071,5765288]}"));
        write("q.plain", collection("", "{\"type\":\"Point\",\"coordinates\":[12,52]}"));
        write("q.csv", "name,longitude,latitude\na,12,52\n");
        for (String format : List.of("geojson", "shp", "fgb", "gpkg", "wkt", "postgis", "plain", "csv")) {
            assertEquals(0, distance("join @zone.gpt @q." + format + " -k 1 --metres"), format);
            assertEquals("query,id\n0,0\n", ok("range @zone.gpt --queries @q." + format), format);
        }
        assertEquals("", said("join @zone.gpt @q.shp"));
    }

    @Test
    void anApproximateShiftIsToldOnce() throws Exception {
        index("zone", "EPSG:27700", "POLYGON((529000 179000,531000 179000,531000 181000,529000 181000,529000 179000))");
        write("q.csv", "lon,lat\n" + "-0.1276,51.5072\n".repeat(5000));
        assertEquals(5001, ok("join @zone.gpt @q.csv").lines().count());
        assertTrue(said("join @zone.gpt @q.csv")
                .matches("gptree: warning: the shift of datum from WGS 84 to Ordnance .* approximate: .* m.*\n"));
    }

    @Test
    void typedAndBareQueriesTakeTheFlag() throws Exception {
        index("zone", "EPSG:25832", ZONE_32);
        write("q.csv", "x,y\n12,52\n12,52\n");
        for (String query :
                List.of("--point 12,52", "--bbox 11.99,51.99,12.01,52.01", "--wkt 'LINESTRING(12 52,12.01 52)'")) {
            assertEquals("id\n0\n", ok("range @zone.gpt " + query + " --query-crs EPSG:4326"));
            assertTrue(said("range @zone.gpt " + query).contains("give --query-crs EPSG:4326"));
        }
        // The box's south side bends below its corners, by 150 km in the middle.
        assertEquals("id\n0\n", ok("range @zone.gpt --bbox -3,51.99,27,60 --query-crs EPSG:4326"));
        assertEquals("id\n0\n", ok("range @zone.gpt --wkt 'SRID=25833;POINT(" + POINT_33 + ")'"));
        assertEquals("x,y,match_id\n12,52,0\n12,52,0\n", ok("join @zone.gpt @q.csv --query-crs EPSG:4258"));
        assertEquals(1, said("join @zone.gpt @q.csv").lines().count());
        assertEquals("", said("range @zone.gpt --point 705000,5765000"));
        write("misnamed.csv", "lon,lat\n705000,5765000\n");
        assertEquals("lon,lat,match_id\n705000,5765000,0\n", ok("join @zone.gpt @misnamed.csv"));
    }

    @Test
    void whatCannotBeTransformedIsRefusedByName() throws Exception {
        index("earth", "EPSG:8857", "POINT(1000 2000)");
        write("q.csv", "lon,lat\n12,52\n");
        fails(1, "join @earth.gpt @q.csv", "EPSG:8857", "Equal Earth");
        fails(2, "range @earth.gpt --point 1,2 --query-crs EPSG:99", "--query-crs", "EPSG:99");
        write("bare.wkt", "POINT(700000 5760000)\n");
        ok("build @bare.wkt -o @bare.gpt");
        fails(1, "range @bare.gpt --point 12,52 --query-crs EPSG:4326", "records no coordinate system");
        assertTrue(said("join @bare.gpt @q.csv").contains("lies far outside"));
        fails(1, "build @bare.wkt -o @x.gpt --to-crs EPSG:4326", "bare.wkt", "--crs");
        fails(1, "export @bare.gpt --rfc7946", "records no coordinate system");
        index("zone", "EPSG:32632", ZONE_32);
        write("far.csv", "lon,lat\n12,52\n99,0\n12,95\n");
        fails(1, "join @zone.gpt @far.csv", "line 4", "12,95", "not on the Earth");
        assertEquals("lon,lat,match_id\n12,52,0\n", ok("join @zone.gpt @far.csv --skip-invalid"));
    }

    @Test
    void aSystemThatIsNamedLastIsUsedOrRefused() throws Exception {
        index("zone", "EPSG:25832", ZONE_32);
        write(
                "late.geojson",
                collection("", "{\"type\":\"Point\",\"coordinates\":[294071,5765288]}")
                        .replaceFirst("}$", "," + named("EPSG:25833") + "\"x\":1}"));
        assertEquals(0, distance("join @zone.gpt @late.geojson -k 1"));
        fails(1, "range @zone.gpt --queries @late.geojson", "--query-crs EPSG:25833");
    }

    @ParameterizedTest
    @CsvSource({"27700, shp, gpkg", "8857, fgb, fgb", "2263, shp, geojson", "3857, shp, fgb"})
    void oneSystemIsTheSameInEveryFormat(int code, String first, String second) throws Exception {
        layer("a." + first, "EPSG:" + code, "POINT(400000 300000)");
        layer("b." + second, "EPSG:" + code, "POINT(400000 300000)");
        ok("build @a." + first + " -o @a.gpt");
        assertEquals("name,match_id,wkt\nf0,0,POINT (400000 300000)\n", ok("join @a.gpt @b." + second));
        ok("build @a." + first + " @b." + second + " -o @both.gpt");
        assertEquals("count\n2\n", ok("range @both.gpt --point 400000,300000 --count"));
    }

    @Test
    void differentSystemsMixOnlyWhenTransformed() throws Exception {
        layer("a.shp", "+proj=laea +lat_0=52 +lon_0=10 +datum=WGS84", "POINT(0 0)");
        layer("b.shp", "+proj=laea +lat_0=45 +lon_0=-100 +datum=WGS84", "POINT(0 0)");
        write(
                "c.geojson",
                collection(
                        named("urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::7837"),
                        "{\"type\":\"Point\",\"coordinates\":[500000,0,10]}"));
        write(
                "d.geojson",
                collection(
                        named("urn:ogc:def:crs,crs:EPSG::25833,crs:EPSG::7837"),
                        "{\"type\":\"Point\",\"coordinates\":[500000,0,10]}"));
        write("e.csv", "lon,lat\n1,2\n");
        fails(1, "build @a.shp @b.shp -o @x.gpt", "another definition", "--to-crs");
        fails(1, "build @c.geojson @d.geojson -o @x.gpt", "EPSG:25832", "EPSG:25833");
        fails(1, "build @c.geojson @e.csv -o @x.gpt", "e.csv is in EPSG:4326");
        assertTrue(said("build @a.shp @b.shp @c.geojson @d.geojson @e.csv -o @x.gpt --to-crs EPSG:4326")
                .contains("dropped Z and M from 2"));
        List<String> places = List.of("10,52", "-100,45", "9,0", "15,0", "1,2");
        for (int id = 0; id < places.size(); id++) {
            assertEquals("id\n" + id + "\n", ok("distance @x.gpt --within 0.01m --point " + places.get(id)));
        }
    }

    @Test
    void metresAreMetresOnTheGround() throws Exception {
        index("feet", "EPSG:2263", "POINT(984250 194305.3)");
        assertEquals("id\n0\n", ok("distance @feet.gpt --point 984250,194300 --within 500ft"));
        assertEquals(5.3 * 1200 / 3937, distance("knn @feet.gpt --point 984250,194300 -k 1 --metres"), 1e-9);
        index("web", "EPSG:3857", "POINT(1196684.526 8379104.028)");
        assertEquals(400, distance("knn @web.gpt --point 1196684.526,8378306.028 -k 1 --metres"), 1);
        index("grads", "EPSG:4807", "POINT(0 50)");
        assertEquals(100_075.57, distance("knn @grads.gpt --point 0,51 -k 1 --metres"), 0.01);
        index("heights", "EPSG:4979", "POINT Z(0 50 7)");
        assertEquals(111_195.08, distance("knn @heights.gpt --point 0,51 -k 1 --metres"), 0.01);
    }

    @Test
    void webMercatorThatWasRecordedAsMetresKeepsItsAnswersWithAWarning() throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("old.gpt"))) {
            writer.setCrs("EPSG:3857", CoordinateUnit.METRES);
            writer.add(0, Geometries.point(0, 8_000_800));
            writer.commit();
        }
        assertEquals(800, distance("knn @old.gpt --point 0,8000000 -k 1 --metres"));
        assertTrue(said("knn @old.gpt --point 0,8000000 -k 1 --metres").contains("build it again"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"LOCAL_CS[\"Undefined SRS\",LOCAL_DATUM[\"unknown\",32767],UNIT[\"unknown\",0]]", ""})
    void anUndefinedSystemIsNone(String definition) throws Exception {
        index("none", definition, "POINT(1 2)");
        assertTrue(ok("inspect @none.gpt --json").contains("\"crs\":null"));
    }

    @Test
    void outputsAreTransformedAndNameTheirSystem() throws Exception {
        index(
                "zone",
                "EPSG:25832",
                "POLYGON((500000 0,500000 1000,501000 0,500000 0),(500100 100,500200 100,500100 200,500100 100))");
        ok("export @zone.gpt --to-crs EPSG:25833 -o @out.geojson");
        assertTrue(gdal("ogrinfo -so -al out.geojson").contains("UTM zone 33N"));
        ok("export @zone.gpt --rfc7946 -o @rfc.geojson");
        assertFalse(Files.readString(folder.resolve("rfc.geojson")).contains("crs"));
        ok("build @rfc.geojson -o @rfc.gpt");
        try (GpTree index = GpTree.open(folder.resolve("rfc.gpt"))) {
            Polygon polygon = (Polygon) index.geometry(0);
            assertEquals(0, polygon.getCoordinate().distance(new Coordinate(9, 0)), 1e-9);
            assertTrue(Area.ofRingSigned(polygon.getExteriorRing().getCoordinates()) < 0
                    && Area.ofRingSigned(polygon.getInteriorRingN(0).getCoordinates()) > 0);
        }
        assertTrue(said("export @zone.gpt -o @out.geojsonl").contains("cannot name its coordinate system"));
        assertTrue(said("build @out.geojsonl -o @seq.gpt").contains("names no coordinate system"));
        assertEquals("", said("export @rfc.gpt -o @out.geojsonl"));
        fails(2, "export @zone.gpt --rfc7946 --format csv", "--rfc7946");
        fails(2, "range @zone.gpt --point 500000,0 --to-crs EPSG:4326", "has none");
    }

    @Test
    void aJoinedRowKeepsItsOwnCoordinates() throws Exception {
        index("zone", "EPSG:25832", ZONE_32);
        write("q.geojson", collection("", "{\"type\":\"Point\",\"coordinates\":[12,52]}"));
        String joined = ok("join @zone.gpt @q.geojson --format geojson");
        assertTrue(joined.contains("[12,52]") && joined.contains("\"match_id\":0") && !joined.contains("crs"), joined);
        write("q.wkt", "SRID=25833;POINT(" + POINT_33 + ")\nSRID=4258;POINT(12 52)\n");
        assertTrue(ok("join @zone.gpt @q.wkt --format geojson")
                .matches("(?s).*EPSG:25833.*\\[294071\\.08.*\\[294071\\.08.*"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "150,-5,210,5|0 1",
                "-210,-5,-150,5|0 1",
                "181,-5,190,5|1",
                "510,-5,570,5|0 1",
                "-400,-5,400,5|0 1 2",
                "170,-5,-170,5|0 1",
                "179,-5,182,5|"
            })
    void aBoxThatRunsPastTheAntimeridianWraps(String box, String ids) throws IOException {
        write("dl.csv", "lon,lat\n178,1\n-177,1\n0,1\n");
        ok("build @dl.csv -o @dl.gpt --crs EPSG:4326");
        assertEquals(
                Objects.toString(ids, ""),
                ok("range @dl.gpt --bbox " + box).lines().skip(1).sorted().collect(Collectors.joining(" ")));
    }
}
