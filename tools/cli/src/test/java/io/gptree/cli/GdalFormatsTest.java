package io.gptree.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One data set, written by GDAL in each of its formats. */
class GdalFormatsTest extends CliTest {
    /** Wound as a shapefile winds them. The second has a hole in an island in a hole. */
    private static final String SOURCE = """
            {"type":"FeatureCollection","features":[
            {"type":"Feature","properties":{"k":1,"name":"Zürich 東京","zip":"01234","big":5000000000,"share":0.25,"day":"2026-01-02"},
             "geometry":{"type":"MultiPolygon","coordinates":[[[[20,0],[20,1.5],[21,1],[20,0]]],[[[30,0],[30,1],[31,1],[30,0]]]]}},
            {"type":"Feature","properties":{"k":2,"name":"b","zip":"00007","big":-1,"share":-1.5,"day":"1999-12-31"},
             "geometry":{"type":"MultiPolygon","coordinates":[
              [[[0,0],[0,10],[10,10],[10,0],[0,0]],[[1,1],[9,1],[9,9],[1,9],[1,1]]],
              [[[3,3],[3,7],[7,7],[7,3],[3,3]],[[4,4],[6,4],[6,6],[4,6],[4,4]]]]}}]}""";

    @BeforeEach
    void writeSource() throws IOException {
        write("source.geojson", SOURCE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "out.shp -lco ENCODING=UTF-8", "out.shp.zip -lco ENCODING=UTF-8", "out.gpkg", "out.fgb",
                        "out.fgb -lco SPATIAL_INDEX=NO",
                "out.csv -lco GEOMETRY=AS_WKT", "out.csv -lco GEOMETRY=AS_WKT -lco SEPARATOR=TAB", "out.geojson",
                        "out.gpkg -dim XYZM", "out.shp -dim XYZ -lco ENCODING=UTF-8"
            })
    void eachFormatGivesTheSameFeatures(String target) throws Exception {
        gdal("ogr2ogr " + target + " source.geojson");
        String found = contents("@" + words(target)[0] + " --id k");
        // GDAL writes a date with slashes in CSV, and as a midnight in FlatGeobuf.
        assertEquals(contents("@source.geojson --id k"), found.replace('/', '-').replace("T00:00:00", ""));
    }

    @Test
    void aSequenceGivesTheSameAnswers() throws Exception {
        // This driver rewinds rings, so the text differs though the shapes do not.
        gdal("ogr2ogr out.geojsons source.geojson");
        ok("build @out.geojsons -o @a.gpt");
        ok("build @source.geojson -o @b.gpt");
        assertEquals(ok("knn @b.gpt --point 5,5 -k 2 --fields *"), ok("knn @a.gpt --point 5,5 -k 2 --fields *"));
    }

    @Test
    void binaryFormatsComeThroughAPipe() throws Exception {
        for (String name : List.of("out.gpkg", "out.fgb", "out.shp.zip")) {
            gdal("ogr2ogr " + name + " source.geojson -select k");
            standardInput = Files.readAllBytes(folder.resolve(name));
            assertEquals(contents("@source.geojson --id k --fields k"), contents("- --id k"));
        }
    }

    @Test
    void gdalReadsOurGeoJson() throws Exception {
        gdal("ogr2ogr utm.gpkg source.geojson -a_srs EPSG:25832");
        ok("build @utm.gpkg -o @x.gpt");
        ok("export @x.gpt -o @ours.geojson");
        String info = gdal("ogrinfo -al ours.geojson");
        for (String part :
                List.of("Feature Count: 2", "UTM zone 32N", "zip (String) = 01234", "MULTIPOLYGON (((20 0,20.0 1.5")) {
            assertTrue(info.contains(part), info);
        }
    }

    @Test
    void coordinateSystemsAreComparedAcrossFormats() throws Exception {
        gdal("ogr2ogr utm.shp source.geojson -a_srs EPSG:25832 -select k");
        gdal("ogr2ogr utm.fgb source.geojson -a_srs EPSG:25832");
        gdal("ogr2ogr other.gpkg source.geojson -a_srs EPSG:25833");
        gdal("ogr2ogr feet.shp source.geojson -a_srs EPSG:2263 -select k");
        ok("build @utm.shp @utm.fgb -o @x.gpt");
        assertTrue(ok("knn @x.gpt --point 12,5 -k 1 --metres").endsWith(",2.0\n"));
        fails(1, "build @utm.shp @other.gpkg -o @y.gpt", "UTM_Zone_32N", "EPSG:25833");
    }

    @Test
    void aGeoPackageWithTwoLayersAsksWhich() throws Exception {
        gdal("ogr2ogr two.gpkg source.geojson -nln first");
        gdal("ogr2ogr -update two.gpkg source.geojson -nln 'x\"; DROP TABLE first; --' -where k=2");
        fails(1, "build @two.gpkg -o @x.gpt", "--layer", "first");
        assertTrue(contents("@two.gpkg --layer 'x\"; DROP TABLE first; --' --id fid")
                .matches("\\{\"type\":\"Feature\",\"id\":1,.*\"k\":2.*\n"));
    }

    @Test
    void shapefileCodePagesDeletedRowsAndNullShapesAreHeeded() throws Exception {
        write("in.csv", "name,WKT\nМосква,POINT(1 2)\ngone,POINT(3 4)\nnowhere,\n");
        gdal("ogr2ogr out.shp in.csv -lco ENCODING=CP1251 -select name -nlt POINT");
        byte[] dbf = Files.readAllBytes(folder.resolve("out.dbf"));
        dbf[new String(dbf, ISO_8859_1).indexOf("gone") - 1] = '*';
        Files.write(folder.resolve("out.dbf"), dbf);
        ok("build @out.shp -o @x.gpt");
        assertEquals("id,name,wkt\n0,Москва,POINT (1 2)\n2,nowhere,\n", ok("export @x.gpt"));
        Files.delete(folder.resolve("out.cpg"));
        fails(1, "build @out.shp -o @x.gpt", "out.dbf", "--encoding");
        dbf[29] = (byte) 0xC9;
        Files.write(folder.resolve("out.dbf"), dbf);
        Files.delete(folder.resolve("out.shx"));
        assertTrue(contents("@out.shp").contains("Москва"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.shp", "out.fgb", "out.gpkg", "out.shp.zip"})
    void aCutFileIsNeverReadAsWhole(String name) throws Exception {
        gdal("ogr2ogr " + name + " source.geojson -select k");
        byte[] whole = Files.readAllBytes(folder.resolve(name));
        for (int length = 20; length < whole.length; length += whole.length / 40) {
            Files.write(folder.resolve(name), Arrays.copyOf(whole, length));
            fails(1, "build @" + name + " -o @x.gpt", name);
        }
    }
}
