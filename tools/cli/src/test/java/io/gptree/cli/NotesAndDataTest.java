package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which files of a folder or a zip are read. Each case runs on both. */
class NotesAndDataTest extends CliTest {
    private static final String SHOPS = "name,lon,lat\nshop,9.5,50.5\n";
    private static final String ONE_SHOP = "id,name,wkt\n0,shop,POINT (9.5 50.5)\n";

    /** Takes paths, each followed by its text, and makes the folder t and the zip t.zip of them. */
    private void bundle(String... files) throws IOException {
        for (int i = 0; i < files.length; i += 2) {
            Files.createDirectories(folder.resolve("t/" + files[i]).getParent());
            write("t/" + files[i], files[i + 1]);
        }
        zipFolder();
    }

    private void zipFolder() throws IOException {
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(folder.resolve("t.zip")));
                Stream<Path> files = Files.walk(folder.resolve("t"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                out.putNextEntry(
                        new ZipEntry(folder.resolve("t").relativize(file).toString()));
                Files.copy(file, out);
            }
        }
    }

    private String table(String input) {
        ok("build " + input + " -o @x.gpt");
        return ok("export @x.gpt");
    }

    @Test
    void aTableThatIsNamedLikeANoteIsData() throws IOException {
        bundle(
                "liquor_licenses.csv",
                SHOPS,
                "food_trucks.csv",
                SHOPS.replace("shop", "food"),
                "version.txt",
                SHOPS.replace("shop", "v"));
        fails(1, "build @t.zip -o @x.gpt", "--layer", "food_trucks, liquor_licenses, version");
        assertEquals(4, table("@t").lines().count());
        for (String input : List.of("@t", "@t.zip")) {
            assertEquals(ONE_SHOP, table(input + " --layer liquor_licenses"));
            assertEquals(ONE_SHOP, table(input + " --layer LIQUOR_licenses.csv"));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            README.txt | Shops, as of spring./See the licence.
            README | The shops./A row looks so:/name,lon,lat/x,1,2
            about.txt | Made by the city./Ask us.
            metadata.csv | field,meaning/name,what it is called
            info.json | {"title":"Shops"}
            index.html | <html><body>Shops</body></html>
            terms | %PDF-1.4
            _old.csv | name,lon,lat/old,1,2
            shops.csv._COPYING_ | name,lon,lat/half,1,2
            """)
    void aNoteIsPassedOverByName(String name, String text) throws IOException {
        bundle("shops.csv", SHOPS, name, text.replace('/', '\n'));
        for (String input : List.of("@t", "@t.zip")) {
            assertTrue(said("build " + input + " -o @x.gpt").contains("passed over " + name), input);
            assertEquals(ONE_SHOP, ok("export @x.gpt"));
        }
    }

    @Test
    void whatIsPassedOverCanBePicked() throws IOException {
        bundle("a.csv", "x,y\n1,2\n", "_old/shops.csv", SHOPS);
        assertEquals(ONE_SHOP, table("@t --layer shops"));
        assertEquals(ONE_SHOP, table("@t.zip --layer _old/shops.csv"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"more.csv", "more.txt", "licensed.csv"})
    void dataThatCannotBeReadIsNoNote(String name) throws IOException {
        bundle(name.replaceFirst("\\w+", "shops"), SHOPS, name, "name,lon,height\nb,1,2\n");
        fails(1, "build @t -o @x.gpt", name, "found no geometry");
        fails(1, "build @t.zip -o @x.gpt", "--layer");
    }

    @ParameterizedTest
    @CsvSource({
        "_delta_log/0.json, Delta",
        ".hoodie/hoodie.properties, Hudi",
        "_spark_metadata/0, Spark stream",
        "metadata/v1.metadata.json, Iceberg",
        "delete_delta_0000002_0000002_0000/b, Hive"
    })
    void aTableWithALogIsNotReadWithoutIt(String log, String kind) throws IOException {
        bundle("year=2026/part-0.csv", SHOPS, log, "{}");
        for (String input : List.of("@t", "@t.zip", "@t --layer part-0", kind.equals("Hive") ? "@t" : "@t/year=2026")) {
            fails(1, "build " + input + " -o @x.gpt", kind, "deleted rows");
        }
    }

    @Test
    void partitionsAreNamedAsSparkNamesThem() throws IOException {
        bundle("addr%3Acity=x/k=x.md5/_p=1/part-0.csv", SHOPS, "shops.metadata.json", "{\"a\":1}");
        assertEquals("id,name,addr:city,k,_p,wkt\n0,shop,x,x.md5,1,POINT (9.5 50.5)\n", table("@t"));
    }

    @Test
    void aPartWithNoRowOrNoGeometryTakesTheOthersColumn() throws Exception {
        Files.createDirectory(folder.resolve("t"));
        try (Connection database = DriverManager.getConnection("jdbc:duckdb:");
                Statement sql = database.createStatement()) {
            List<String> parts =
                    List.of("'POINT (0 0)' AS shape WHERE false", "'POINT (1 2)' AS shape", "NULL::TEXT AS shape");
            for (int i = 0; i < parts.size(); i++) {
                sql.execute("COPY (SELECT " + i + " AS n, " + parts.get(i) + ") TO '"
                        + folder.resolve("t/part-" + i + ".parquet") + "'");
            }
        }
        zipFolder();
        assertEquals("id,n,wkt\n0,1,POINT (1 2)\n1,2,\n", table("@t"));
        assertEquals(table("@t"), table("@t.zip"));
    }

    @Test
    void aGeoPackageIsReadWithItsLogAndLeftWithNone() throws Exception {
        bundle("_SUCCESS", "");
        write("shops.csv", "name,WKT\nshop,POINT(9.5 50.5)\ngone,POINT(1 1)\n");
        gdal("ogr2ogr t/a.gpkg shops.csv -select name -lco SPATIAL_INDEX=NO");
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("t/a.gpkg"));
                Statement sql = database.createStatement()) {
            sql.execute("PRAGMA journal_mode = WAL");
            sql.execute("DELETE FROM shops WHERE name = 'gone'");
            zipFolder();
            assertEquals(ONE_SHOP, table("@t"));
            assertEquals(ONE_SHOP, table("@t.zip"));
        }
        assertEquals(ONE_SHOP, table("@t"));
        assertEquals(
                Set.of("_SUCCESS", "a.gpkg"),
                Set.of(folder.resolve("t").toFile().list()));
    }
}
