package io.gptree.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.FieldType;
import io.gptree.format.value.DoubleText;
import io.gptree.io.query.Arguments;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What the routes answer. */
class AnswersTest extends ServerTest {
    private static final String PLACES = "/collections/places";

    private void servePlaces() throws IOException {
        buildSample("places.csv", "places.gpt");
        serve(Limits.DEFAULTS, "places.gpt");
    }

    @Test
    void pagesAddUpToWhatRangeGives() throws Exception {
        servePlaces();
        Random random = new Random(1);
        for (int round = 0; round < 20; round++) {
            int south = random.nextInt(-60, 40);
            String box = random.nextInt(-180, 180) + "," + south + "," + random.nextInt(-180, 180) + "," + (south + 9);
            String filter = "population > " + random.nextInt(300_000);
            List<String> expected = idsIn("places.gpt", box, filter);
            String path =
                    PLACES + "/items?bbox=" + box + "&filter=" + encoded(filter) + "&limit=" + random.nextInt(5, 90);
            assertEquals(expected, paged(path, null));
            assertEquals((long) expected.size(), at(get(path), "numberMatched"));
        }
        assertEquals(idsIn("places.gpt", "-180,-90,180,90", "TRUE"), paged(PLACES + "/items?fields=", null));
        assertEquals(
                idsIn("places.gpt", "-180,-90,180,90", "population > 5e6"),
                paged(PLACES + "/items?limit=7&filter=population%3E5e6", null));
        assertEquals(
                paged(PLACES + "/items?bbox=9,50,11,52", null),
                paged(PLACES + "/items?bbox=369,50,0,371,52,9&datetime=2026-01-01T00:00:00Z/..", null));
    }

    @Test
    void aPatchBetweenPagesNeitherRepeatsNorSkipsAFeature() throws Exception {
        buildSample("places.csv", "base.gpt");
        patch("base.gpt", "places.gpt", changes -> changes.delete(1));
        serve(Limits.DEFAULTS, "places.gpt");
        Object first = get(PLACES + "/items?limit=3");
        patch("places.gpt", "places.gpt", changes -> {
            LongStream.of(5, -4).forEach(id -> changes.add(id, Arguments.point("1,1")));
            LongStream.of(0, 6).forEach(changes::delete);
        });
        await(() -> !log.isEmpty());
        assertEquals(List.of("0", "2", "3"), each(first, "id"));
        assertEquals(List.of("4", "5", "7"), each(get(link(first, "next")), "id"));
    }

    @Test
    void aBatchThatFailsLateSaysWhyAndCannotPassForWhole() throws Exception {
        servePlaces();
        String batch = "[" + "[13.4,52.5],".repeat(3000) + "[7,51.3]]";
        URLConnection connection =
                URI.create(root + PLACES + "/query?within=50km&limit=5").toURL().openConnection();
        connection.setDoOutput(true);
        connection.getOutputStream().write(batch.getBytes(UTF_8));
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        try (InputStream body = connection.getInputStream()) {
            assertThrows(IOException.class, () -> body.transferTo(received));
        }
        assertTrue(received.toString(UTF_8).endsWith("point 3000 has more matches than the limit of 5\"}\n"));
        assertTrue(log.toString().contains("cut off: point 3000"));
    }

    @Test
    void aFilterIsReadAsCql2SpellsIt() throws Exception {
        write(
                "odd.csv",
                "id,name,a.1,:n,lon,lat\n1,O'Hare,1,-7,0,0\n2,a\\b,2,-5,0,0\n3,\"a\tb\",3,0,0,0\n4,(-(5)),4,9,0,0\n");
        build("odd.csv", "odd.gpt", source -> source.withIdField("id"));
        serve(Limits.DEFAULTS, "odd.gpt");
        String items = "/collections/odd/items?datetime=2026-03-01t00:00:00.1234567891z&filter=";
        Map.of(
                        "name = 'O\\'Hare'", "[1]",
                        "name = 'O''Hare'", "[1]",
                        "name = 'a\\\\b'", "[2]",
                        "name = 'a\\tb'", "[3]",
                        "name = '(-(5))'", "[4]",
                        "a.1 BETWEEN.5 AND 2", "[1, 2]",
                        "(:n > ( - (5)))", "[3, 4]")
                .forEach((filter, ids) -> assertEquals(
                        ids,
                        assertDoesNotThrow(() -> paged(items + encoded(filter), null))
                                .toString(),
                        filter));
        assertEquals(List.of("2"), paged(items + encoded("name = 'a\\b'") + "&filter-lang=cql-text", null));
        assertTrue(send(items + "TRUE", null)
                .headers()
                .firstValue("Link")
                .orElseThrow()
                .contains("/odd/queryables>; rel="));
    }

    @Test
    void lookUpsAreTrimmedPagedAndBatched() throws Exception {
        buildSample("countries.geojson", "countries.gpt");
        serve(Limits.DEFAULTS, "countries.gpt");
        String at = "/collections/countries/";
        assertEquals(List.of("{name=Germany}"), each(get(at + "at?point=13.4,52.5&fields=NAME"), "properties"));
        assertEquals(List.of("null"), each(get(at + "at?point=373.4,52.5&geometry=false"), "geometry"));
        try (GpTree index = GpTree.open(folder.resolve("countries.gpt"))) {
            Query near = Query.nearestInMetres(Arguments.point("4,55"), 9)
                    .maxDistance(400_000)
                    .where(Filter.parse("name <> 'Belgium'"));
            assertEquals(
                    index.snap(near).stream()
                            .map(snap -> DoubleText.of(snap.y()))
                            .toList(),
                    each(
                            get(at + "nearest?point=4,55&k=9&within=400000&closest=true&filter="
                                    + encoded("name <> 'Belgium'")),
                            "properties",
                            "closest_y"));
            assertEquals(
                    LongStream.of(index.range(Arguments.wkt("LINESTRING(2 48,21 52)"), Relation.CROSSES))
                            .sorted()
                            .mapToObj(String::valueOf)
                            .toList(),
                    paged(
                            at + "query?relation=crosses&limit=2",
                            "{\"type\":\"LineString\",\"coordinates\":[[2,48],[21,52]]}"));
        }
        Object batch = post(at + "query?fields=name", "[[13.4,52.5],[0,0],[2.3,48.8]]");
        assertEquals(List.of("{query=0, name=Germany}", "{query=2, name=France}"), each(batch, "properties"));
        assertEquals(List.of("0", "0", "1", "1"), each(post(at + "query?k=2", "[[0,0],[9,9]]"), "properties", "query"));
    }

    @Test
    void aProjectedIndexIsAskedAndAnswersInLongitudeAndLatitude() throws Exception {
        write("towns.csv", "name,lon,lat\nBerlin,13.4,52.5\nBonn,7.1,50.7\n");
        build("towns.csv", "towns.gpt", source -> source.withCrs("EPSG:4326").withTargetCrs("EPSG:25832"));
        serve(Limits.DEFAULTS, "towns.gpt");
        assertEquals(List.of("0", "1"), paged("/collections/towns/items?bbox=-180,-90,180,90", null));
        assertEquals(List.of("1"), paged("/collections/towns/items?bbox=7,50,8,51", null));
        Object near = at(get("/collections/towns/nearest?point=13.4,52.51&closest"), "features", 0);
        assertEquals(13.4, ((Number) at(near, "geometry", "coordinates", 0)).doubleValue(), 1e-7);
        assertEquals(52.5, (Double) at(near, "properties", "closest_y"), 1e-7);
        assertEquals(1113, (Double) at(near, "properties", "distance"), 2);
        // On the map, a straight line between the southern corners would pass north of Bonn.
        String band = "{\"type\":\"Polygon\",\"coordinates\":[[[0,50.69],[14,50.69],[14,52],[0,52],[0,50.69]]]}";
        assertEquals(List.of("1"), paged("/collections/towns/query", band));
        refused(400, "/collections/towns/nearest?point=103.8,1.3", null, "off the collection's map");
        assertEquals(50.7, (Double) at(get("/collections/towns"), "extent", "spatial", "bbox", 0, 1), 0.2);
    }

    private void serveTypes() throws IOException {
        write("a b.csv", """
                ref,distance,big,day,time,ok,addr:street,price,tags,wkt
                way/1,5,30000000000,2026-02-28,2026-02-28T10:00:00Z,true,"a ""b""\",2.50,"{""a"":[1]}",POINT (1 1)
                50%+ é?,6,1,2026-03-01,2026-03-01T10:00:00Z,false,c,3.00,[],POINT (2 2)
                none,,,,,,,,,
                """);
        build(
                "a b.csv",
                "a b.gpt",
                source -> source.withIdField("ref")
                        .withFieldType("price", FieldType.parse("decimal"))
                        .withFieldType("tags", FieldType.parse("json")));
        serve(Limits.DEFAULTS, "a b.gpt");
    }

    @Test
    void typesTextIdsAndTheLiteralsOfCql2Survive() throws Exception {
        serveTypes();
        String items = link(at(get(link(get("/"), "data")), "collections", 0), "items");
        assertEquals(
                "{ref=way/1, distance=5, big=30000000000, day=2026-02-28, time=2026-02-28T10:00:00Z, ok=true, addr:street=a \"b\", price=2.5, tags={a=[1]}}",
                each(get(items), "properties").get(0));
        for (String id : List.of("way/1", "50%+ é?", "none")) {
            assertEquals(id, at(get(link(get(items + "/" + encoded(id).replace("+", "%20")), "self")), "id"));
        }
        assertEquals("way/1", at(get(items + "/way/1"), "id"));
        for (String filter : List.of(
                "day < DATE('2026-03-01')",
                "TIMESTAMP('2026-02-28T10:00:00Z') = time",
                "addr:street <> 'c' AND TRUE",
                "FALSE OR ok = true")) {
            assertEquals(
                    List.of("way/1"), paged(items + "?filter-lang=cql2-text&filter=" + encoded(filter), null), filter);
        }
        assertEquals(3, paged(items + "?filter=true", null).size());
        assertEquals(List.of(), paged(items + "?bbox=0,0,9,9&filter=false", null));
        assertEquals(
                Map.of("distance", 0.0, "distance_2", 5L),
                at(get("/collections/a%20b/nearest?point=1,1&fields=distance"), "features", 0, "properties"));
        assertEquals("date", at(get("/collections/a%20b/queryables"), "properties", "day", "format"));
    }

    @Test
    void gdalPagesThroughABoxAndSendsItsFilter() throws Exception {
        servePlaces();
        String said = gdal(
                "ogr2ogr --debug on got.csv -oo PAGE_SIZE=50 -spat 0 40 20 55 -select name OAPIF:" + root
                        + " places -where",
                "population > 100000 AND country <> 'France'");
        List<String> expected;
        try (GpTree index = GpTree.open(folder.resolve("places.gpt"))) {
            expected = idsIn("places.gpt", "0,40,20,55", "population > 100000 AND country <> 'France'").stream()
                    .map(id -> (String) index.property(Long.parseLong(id), "name"))
                    .sorted()
                    .toList();
        }
        assertTrue(expected.size() > 100 && said.contains("filter=") && said.contains("from="), said);
        assertEquals(
                expected,
                Files.readAllLines(folder.resolve("got.csv")).stream()
                        .skip(1)
                        .map(row -> row.replaceFirst(",$", ""))
                        .sorted()
                        .toList());
        serveTypes();
        String types = gdal("ogrinfo -al OAPIF:" + root);
        for (String line : List.of(
                "big (Integer64) = 30000000000",
                "distance (Integer64) = 5",
                "day (Date) = 2026/02/28",
                "price (Real) = 2.5",
                "Feature Count: 3")) {
            assertTrue(types.contains(line), types);
        }
    }

    @Test
    void itDescribesItselfWithLinksThatHoldBehindAProxy() throws Exception {
        servePlaces();
        Object api = get(link(get("/"), "service-desc"));
        assertEquals(10_000L, at(api, "components", "parameters", "limit", "schema", "maximum"));
        for (Object path : ((Map<?, ?>) at(api, "paths")).keySet()) {
            String filled = path.toString()
                    .replace("{collectionId}", "places")
                    .replace("{featureId}", "7")
                    .replaceAll("\\{[zxy]}", "0")
                    .replace("{name}", "ol.js");
            boolean posted = at(api, "paths", path, "post") != null;
            assertEquals(
                    200,
                    send(filled + (filled.matches(".*/(at|nearest)") ? "?point=1,1" : ""), posted ? "[]" : null)
                            .statusCode(),
                    filled);
        }
        assertTrue(get("/conformance").toString().contains("cql2/1.0/conf/basic-cql2"));
        assertNull(link(get(PLACES + "/items?bbox=0,0,0,0"), "next"));
        assertTrue(send(link(get("/"), "service-doc"), null)
                .body()
                .contains("<h2>GET /collections/{collectionId}/items</h2>"));
        Object page = parse(send(
                        PLACES + "/items?limit=1",
                        null,
                        "X-Forwarded-Proto",
                        "https",
                        "X-Forwarded-Host",
                        "maps.example",
                        "X-Forwarded-Prefix",
                        "geo/")
                .body());
        assertEquals("https://maps.example/geo/collections/places/items?limit=1&from=1", link(page, "next"));
        assertEquals(
                "https://maps.example/collections",
                link(
                        parse(send("/", null, "Forwarded", "proto=https;host=maps.example")
                                .body()),
                        "data"));
        assertTrue(send("/metrics", null)
                .body()
                .contains("gptree_request_seconds_count{route=\"nearest\",status=\"200\"} 1"));
        assertFalse(send("/?f=json", null, "Accept", "text/html").body().contains("<html"));
    }
}
