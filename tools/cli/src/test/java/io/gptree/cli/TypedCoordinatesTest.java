package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Coordinates as people type them, and tables whose geometry is not where it first seems. */
class TypedCoordinatesTest extends CliTest {
    private String lastCell(String table, String flags) throws IOException {
        write("a.csv", table);
        ok("build @a.csv -o @x.gpt " + flags);
        return ok("export @x.gpt").strip().replaceFirst("(?s).*,", "");
    }

    private static String quoted(String cell) {
        return '"' + cell.replace("\"", "\"\"") + '"';
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            48°30'00"N | 2°15'00"W
            48° 30′ 00″ N | 2º 15’ 0” w
            N48°30' | W 2°15.0'
            N 48 30 0 | W 002 15 00
            48d30m00sN | 2d15m0sW
            48:30:00 | -2:15
            48-30-00N | 002-15-00W
            48.5 N | 2.25W
            48.5° | −2.25°
            48°29'60.0''N | refused
            48°30'N | 2°15'N
            48.5°30'N | refused
            -48.5 S | refused
            91 N | refused
            """)
    void degreesAreReadInTwoColumnsInOneAndAsAPoint(String latitude, String longitude) throws IOException {
        String table = "name,lat,lon\nA," + quoted(latitude) + "," + quoted(longitude.replace("refused", "2 W")) + "\n";
        if (longitude.equals("refused") || longitude.endsWith("N")) {
            write("a.csv", table);
            fails(1, "build @a.csv -o @x.gpt", "line 2", "coordinate");
            return;
        }
        assertEquals("POINT (-2.25 48.5)", lastCell(table, ""));
        assertEquals("POINT (-2.25 48.5)", lastCell("name,place\nA," + quoted(latitude + ", " + longitude) + "\n", ""));
        assertEquals(
                "id\n0\n",
                run("range", "@x.gpt", "--point", longitude + "," + latitude).out());
    }

    @Test
    void secondsAreReadAsGdalReadsThem() throws Exception {
        write("a.csv", "name,lat,lon\nA,33d27m12.5sS,70d39m01.25sW\n");
        write("b.csv", "name,lat,lon\nA,33d27'12.5\"S,70d39'01.25\"W\n");
        write("in.txt", "70d39'01.25\"W 33d27'12.5\"S\n");
        String[] expected = gdal("cs2cs -f %.12f +proj=longlat +datum=WGS84 +to +proj=longlat +datum=WGS84 in.txt")
                .split("\\s+");
        for (String input : List.of("@a.csv", "@b.csv")) {
            ok("build " + input + " -o @x.gpt");
            assertEquals("id\n0\n", ok("distance @x.gpt --within 1e-11 --point " + expected[0] + "," + expected[1]));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(40.75, -111.5)",
                "40.75,-111.5",
                "40.75 -111.5",
                "[40.75; -111.5]",
                "40,75; -111,5",
                "1 Main St\nUtah\n(40.75, -111.5)"
            })
    void aPairHasItsLatitudeFirstByCustom(String cell) throws IOException {
        assertEquals("POINT (-111.5 40.75)", lastCell("name,location\nA," + quoted(cell) + "\n", ""));
        assertTrue(
                said("build @a.csv -o @x.gpt").contains("latitude and then longitude, as is the custom; --lon-first"));
        assertEquals(cell.contains("Utah"), ok("export @x.gpt").contains("Utah"));
        fails(1, "build @a.csv -o @x.gpt --lon-first", "is beyond 90");
    }

    @Test
    void featuresInCellsDoNotLoseTheirPropertiesSilently() throws IOException {
        String feature =
                "{\"type\":\"Feature\",\"properties\":{%s},\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,2]}}";
        String named = feature.formatted("\"name\":\"A\"");
        for (String table : List.of("// exported today\n" + named + "\n", "n,shape\nA," + quoted(named) + "\n")) {
            write("a.txt", table);
            assertTrue(said("build @a.txt -o @x.gpt").contains("whose properties are left out"), table);
        }
        write("a.txt", "n,shape\nA," + quoted(feature.formatted("")) + "\n");
        assertFalse(said("build @a.txt -o @x.gpt").contains("left out"));
    }

    @Test
    void aFlagANameOrLettersTurnAPair() throws IOException {
        assertEquals("POINT (9.5 50.5)", lastCell("n,at\nA,\"9.5, 50.5\"\n", "--lon-first --geometry at"));
        for (String table :
                List.of("n,lon_lat\nA,\"9.5, 50.5\"\n", "n,at\nA,9.5E 50.5N\n", "n,at\nA,N50°30' E9°30'\n")) {
            assertEquals("POINT (9.5 50.5)", lastCell(table, ""));
            assertFalse(said("build @a.csv -o @x.gpt").contains("warning"));
        }
        for (String table :
                List.of("n;price\nA;12,5\n", "n,sum\nA,\"1,200.5\"\n", "a,b\n40.75,-111.5\n41.5,-110.5\n")) {
            write("a.csv", table);
            fails(1, "build @a.csv -o @x.gpt", "--x");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {",m,degrees_east,degrees_north", "-,m,-,-", ",[m],(deg),(deg)", ",mg m-3,,", "---,---,---,---"})
    void aRowOfUnitsIsPassedOver(String units) throws IOException {
        write("a.csv", "name,depth,lon,lat\n" + units + "\nA,4,9.5,50.5\n");
        assertTrue(said("build @a.csv -o @x.gpt").contains("passed over line 2"));
        assertEquals("id,name,depth,wkt\n0,A,4,POINT (9.5 50.5)\n", ok("export @x.gpt"));
        assertEquals("name,depth,lon,lat,match_id\nA,4,9.5,50.5,0\n", ok("join @x.gpt @a.csv"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"B,m,-,-", "-,4,-,-", ",,NA,NA"})
    void aFirstRowWithNoPlaceIsStillARow(String row) throws IOException {
        write("a.csv", "name,depth,lon,lat\n" + row + "\nA,4,9.5,50.5\n");
        assertTrue(said("build @a.csv -o @x.gpt").contains("2 features"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "account,lon,lat/000000000000000777,9.5,50.5",
                "note,lon,lat/Point (3 km north),9.5,50.5",
                "x,lon,lat/yes,9.5,50.5",
                "geometry,stop_lon,stop_lat/round,9.5,50.5",
                "x,y,position/left,top,50.5N 9.5E"
            })
    void whereAGuessFailsTheNextIsTried(String table) throws IOException {
        assertEquals("POINT (9.5 50.5)", lastCell(table.replace('/', '\n'), ""));
    }
}
