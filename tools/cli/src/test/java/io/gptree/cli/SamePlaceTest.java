package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Envelope;

/** Longitudes in either convention, and queries that leave a projection's map. */
class SamePlaceTest extends CliTest {
    private String ids(String command) {
        return ok(command).lines().skip(1).sorted().collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource({"-10, -4.9", "-10, 355.1", "-10, -364.9", "-10, 715.1", "350, -4.9", "350, 355.1", "350, 715.1"})
    void aLongitudeFindsWhatHoldsItInEitherConvention(int west, double x) throws IOException {
        write(
                "a.csv",
                "wkt\n\"POLYGON((W 0,E 0,E 10,W 10,W 0))\"\nPOINT(P 5)\nPOINT(20 5)\n"
                        .replaceAll("\\bW\\b", "" + west)
                        .replaceAll("\\bE\\b", "" + (west + 8))
                        .replaceAll("\\bP\\b", "" + (west > 0 ? 355.1 : -4.9)));
        write("q.csv", "lon,lat\n" + x + ",5\n");
        ok("build @a.csv -o @a.gpt");
        ok("build @q.csv -o @q.gpt");
        for (String question : List.of(
                "range",
                "distance --within 0.5",
                "distance --within 1km",
                "knn -k 2 --metres",
                "range --relation covers")) {
            assertEquals("0 1", ids(question + " @a.gpt --point " + x + ",5").replaceAll(",[\\d.]+", ""), question);
        }
        assertEquals("0 1", ids("range @a.gpt --bbox " + (x - 1) + ",4," + (x + 1) + ",6"));
        for (String rows : List.of("@q.csv", "@q.gpt")) {
            assertEquals("0,1 1,1", ids("join @a.gpt " + rows + " --count"), rows);
        }
    }

    @Test
    void aShapeAcrossTheEndOfTheRangeIsOneShape() throws IOException {
        write(
                "a.csv",
                "wkt\n\"MULTIPOLYGON(((170 0,180 0,180 9,170 9,170 0)),((-180 0,-170 0,-170 9,-180 9,-180 0)))\"\nPOINT(-177 5)\n");
        ok("build @a.csv -o @a.gpt");
        assertEquals("0", ids("range @a.gpt --relation contains --wkt 'POLYGON((175 1,185 1,185 8,175 8,175 1))'"));
        assertEquals("1", ids("range @a.gpt --relation within --wkt 'POLYGON((175 1,185 1,185 8,175 8,175 1))'"));
        write("both.csv", "lon,lat\n185,5\n-175,5\n-179,0\n200,0\n");
        ok("build @both.csv -o @both.gpt");
        assertEquals("0 1", ids("range @both.gpt --point -175,5"));
    }

    @Test
    void whatIsNearestOnASmallPlaneStaysSo() throws IOException {
        write("a.csv", "x,y\n0,0\n50,0\n");
        ok("build @a.csv -o @a.gpt");
        assertEquals("1,305.0", ids("knn @a.gpt -k 1 --point 355,0"));
    }

    @Test
    void rfc7946HasLongitudesWithin180() throws IOException {
        write("a.csv", "wkt\nPOINT(355.1 5)\nPOINT(180.0000001 5)\n\"LINESTRING(170 0,190 10)\"\n");
        ok("build @a.csv -o @a.gpt --crs EPSG:4326");
        String json = ok("export @a.gpt --rfc7946");
        assertTrue(
                json.contains("[-4.9,5]")
                        && json.contains("[180,5]")
                        && json.contains("[[[170,0],[180,5]],[[-180,5],[-170,10]]]"),
                json);
    }

    @Test
    void aFarRowMatchesNothingAndIsCounted() throws IOException {
        write("alps.csv", "name,wkt\nAlps,\"POLYGON((7 46,8 46,8 47,7 47,7 46))\"\n");
        write("rows.csv", "name,lon,lat\nhere,7.5,46.5\nfar,99,0\nfar,-81,1\n");
        ok("build @alps.csv -o @a.gpt --crs EPSG:4326 --to-crs EPSG:32632");
        for (String question : List.of("", "--within 5km --keep name", "-k 1")) {
            assertTrue(
                    ok("join @a.gpt @rows.csv --left " + question).matches(".*\nhere,.*\nfar,.*,\nfar,.*,\n"),
                    question);
            assertTrue(said("join @a.gpt @rows.csv " + question)
                    .contains("2 queries had no place on the map of EPSG:32632"));
        }
        String partlyFar = " --wkt 'MULTIPOINT(7.5 46.5,99 0)' --query-crs EPSG:4326";
        assertEquals("0", ids("range @a.gpt" + partlyFar));
        assertEquals("", ids("range @a.gpt --relation contains" + partlyFar));
        assertTrue(said("range @a.gpt" + partlyFar).contains("1 query ran off the map"));
    }

    /** The points are on the index's map, and no side of a box passes within a tenth of a degree of one. */
    @ParameterizedTest
    @CsvSource({
        "EPSG:3857, -180, 180, -85, 85", "EPSG:3832, -180, 180, -80, 80", "EPSG:32632, -40, 60, -80, 84",
                "EPSG:27700, -20, 20, 30, 80",
        "EPSG:3035, -150, 150, -45, 90", "EPSG:3413, -180, 180, 0, 90", "EPSG:3031, -180, 180, -90, 0",
                "EPSG:2154, -170, 170, -30, 85",
        "EPSG:5070, -180, 60, -60, 85", "ESRI:54009, -179, 179, -85, 85", "EPSG:28992, -10, 20, 40, 65",
                "EPSG:2056, -10, 25, 30, 65",
        "EPSG:5514, 5, 30, 42, 55", "EPSG:27200, 166, 179, -48, -34", "EPSG:4807, -170, 170, -80, 80"
    })
    void aBoxOfDegreesIsCutToTheMap(String system, int west, int east, int south, int north) throws IOException {
        Random random = new Random(27);
        List<int[]> points = Stream.generate(() -> new int[] {
                    random.nextInt(west, east + 1), random.nextInt(Math.max(south, -89), Math.min(north, 89) + 1)
                })
                .limit(200)
                .toList();
        write(
                "a.csv",
                points.stream().map(p -> p[0] + "," + p[1]).collect(Collectors.joining("\n", "lon,lat\n", "\n")));
        ok("build @a.csv -o @a.gpt --to-crs " + system);
        for (int round = 0; round < 6; round++) {
            double left = round == 0 ? -180 : random.nextInt(-360, 360) + 0.5;
            int width = round == 0 ? 360 : random.nextInt(20, 350);
            double bottom = round < 2 ? -90 : random.nextInt(-90, 40) + 0.5;
            double top = round % 2 == 0 ? 90 : bottom + 50.25;
            long expected = points.stream()
                    .filter(p -> (p[0] - left + 720) % 360 <= width && p[1] >= bottom && p[1] <= top)
                    .count();
            String box = left + "," + bottom + "," + (left + width) + "," + top;
            assertEquals(
                    String.valueOf(expected), ids("range @a.gpt --count --query-crs EPSG:4326 --bbox " + box), box);
        }
    }

    /** GDAL says which places lie in the box. */
    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            4326 32760 700000,7000000,1900000,9200000
            4326 3413 -3000000,-3000000,3000000,3000000
            4326 3031 -6000000,-6000000,6000000,6000000
            4326 3035 -20000000,-20000000,20000000,6000000
            4326 3857 18924313,-2875744,21150703,-1118889
            3832 3857 -9000000,-2875744,3000000,6000000
            """)
    void aBoxOnAMapIsCutWhereTheIndexsMapIs(int index, int query, String box) throws Exception {
        Random random = new Random(query);
        String places = Stream.generate(
                        () -> random.nextDouble(query == 32760 ? 150 : -180, 180) + " " + random.nextDouble(-80, 80))
                .limit(600)
                .collect(Collectors.joining("\n", "", "\n"));
        write("places.txt", places);
        write("a.csv", "lon,lat\n" + places.replace(' ', ','));
        write("move.sh", "gdaltransform -output_xy -s_srs EPSG:4326 -t_srs EPSG:" + query + " < places.txt");
        double[] sides =
                Stream.of(box.split(",")).mapToDouble(Double::parseDouble).toArray();
        Envelope wanted = new Envelope(sides[0], sides[2], sides[1], sides[3]);
        double world = query == 3857 ? 2 * Math.PI * 6_378_137 : 0;
        long expected = gdal("sh move.sh")
                .lines()
                .map(line -> Stream.of(line.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .filter(xy -> wanted.covers(xy[0], xy[1]) || wanted.covers(xy[0] + world, xy[1]))
                .count();
        ok("build @a.csv -o @a.gpt --to-crs EPSG:" + index);
        assertTrue(expected > 0);
        assertEquals(
                String.valueOf(expected), ids("range @a.gpt --count --query-crs EPSG:" + query + " --bbox " + box));
    }

    @Test
    void thePoleIsInABoxRoundIt() throws IOException {
        write("a.csv", "lon,lat\n0,-90\n135,-90\n180,-89\n-180,-89\n0,-60\n");
        ok("build @a.csv -o @a.gpt");
        assertEquals("0 1 2 3", ids("range @a.gpt --query-crs EPSG:3031 --bbox -500000,-500000,500000,500000"));
    }
}
