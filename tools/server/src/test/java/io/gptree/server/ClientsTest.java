package io.gptree.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.io.FeatureSource;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.WriterOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What GDAL, QGIS, browsers and the standards expect. */
class ClientsTest extends ServerTest {
    private static final String ITEMS = "/collections/f/items";
    private static final String EPSG = "http://www.opengis.net/def/crs/EPSG/0/";

    @BeforeEach
    void serveEvents() throws IOException {
        write("in.csv", """
                name,big,ok,day,time,wkt
                50%,1,true,2026-01-01,2026-01-01 13:05,POINT (10 50)
                50 and,9007199254740993,false,2026-01-02,2026-01-02 00:00,POINT (11 51)
                a+b,3,,2026-01-03,2026-01-03 23:30,POINT (12 52)
                none,3,true,,,POINT (13 53)
                """);
        try (GpTreeWriter writer = GpTreeWriter.create(
                folder.resolve("f.gpt"), WriterOptions.defaults().withIndexedFields("big", "time"))) {
            FeatureSource.of(folder.resolve("in.csv")).addTo(writer);
            writer.commit();
        }
        serve(Limits.DEFAULTS, "f.gpt");
    }

    private String ids(String query) throws Exception {
        return String.join("", paged(ITEMS + "?" + query, null));
    }

    /** Debian's, and the later one whose programs are in the folder that GDAL_BIN names. */
    static Stream<String> gdals() {
        return Stream.concat(
                Stream.of(""), Stream.ofNullable(System.getenv("GDAL_BIN")).map(bin -> bin + "/"));
    }

    @ParameterizedTest
    @MethodSource("gdals")
    void gdalGetsWideIntegersAndTheRowsOfATime(String bin) throws Exception {
        String command = bin + "ogrinfo -al -q -oo PAGE_SIZE=1 OAPIF:" + root;
        assertTrue(gdal(command).contains("big (Integer64) = 9007199254740993"), gdal(command));
        for (String where : List.of(
                "day = '2026-01-02'",
                "time > '2026-01-01T23:00:00' AND time < '2026-01-03'",
                "name LIKE '50 %'",
                "big > 5",
                "ok = 0")) {
            String found = gdal(command + " -where", where);
            assertTrue(found.split("OGRFeature").length == 2 && found.contains("50 and"), where + found);
        }
        assertTrue(gdal(command + " -where", "name = 'a+b'").contains("POINT (12 52)"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            filter=name%20LIKE%20'50%5C%25'                          | 0
            filter=name%20LIKE%20'50%5C%5C%25'                       | 0
            filter=ok                                                | 03
            filter=NOT+ok+OR+big=1                                   | 01
            filter=ok+IS+TRUE                                        | 03
            filter=ok+IS+NOT+TRUE                                    | 12
            filter=ok+IS+FALSE                                       | 1
            filter=name%20=%20'a+b'                                  | 2
            filter=name='50+and'                                     | 1
            filter=big%3E1e+5                                        | 1
            filter=time=TIMESTAMP('2026-01-02T01:00:00+01:00')       | 1
            limit=99999999999999999999                               | 0123
            sortby=-big&limit=1                                      | 1230
            sortby=+big,-time&limit=3                                | 0231
            sortby=-time&bbox=10.5,0,20,60&filter=big=3&limit=1      | 23
            """)
    void aRequestMeansWhatItsClientMeans(String query, String expected) throws Exception {
        assertEquals(expected, ids(query));
    }

    @Test
    void whatIsNotSupportedSaysSoAndWhatIsIsDeclared() throws Exception {
        refused(400, ITEMS + "?filter=" + encoded("CASEI(name) = 'x'"), null, "not supported");
        refused(400, ITEMS + "?sortby=name", null, "they are big, time");
        refused(400, ITEMS + "?crs=" + EPSG + "27700", null, "3857");
        assertTrue(get("/conformance").toString().contains("cql2/1.0/conf/advanced-comparison-operators"));
        assertEquals(Set.of("big", "time"), ((Map<?, ?>) at(get("/collections/f/sortables"), "properties")).keySet());
        assertTrue(send("/api.html", null).body().contains("nearest?point=13.4,52.5&amp;k=3"));
    }

    @Test
    void datetimeTestsTheFieldOfTimes() throws Exception {
        assertEquals("0123", ids("datetime=2020-01-01"));
        assertEquals(
                "2026-01-01T13:05:00Z", each(get(ITEMS), "properties", "time").get(0));
        timeField = "time";
        serve(Limits.DEFAULTS, "f.gpt");
        assertEquals("13", ids("datetime=2026-01-02T01:00:00+01:00"));
        assertEquals("13", ids("datetime=2026-01-02t01:00+01"));
        assertEquals("23", ids("datetime=2026-01-03"));
        assertEquals("013", ids("datetime=../2026-01-02T12:00:00Z&bbox=0,0,90,90"));
        assertEquals(
                List.of("2026-01-01T13:05:00Z", "2026-01-03T23:30:00Z"),
                at(get("/collections/f"), "extent", "temporal", "interval", 0));
        timeField = "name";
        assertThrows(IllegalArgumentException.class, () -> serve(Limits.DEFAULTS, "f.gpt"));
        timeField = null;
        write("days.csv", "day,wkt\n2026-01-01,POINT (1 1)\n2026-01-02,POINT (2 2)\n");
        build("days.csv", "f.gpt", source -> source);
        serve(Limits.DEFAULTS, "f.gpt");
        assertEquals("1", ids("datetime=2026-01-02T12:00:00Z/.."));
    }

    @Test
    void answersAndBoxesMayBeInTheIndexsSystemOrInWebMercator() throws Exception {
        HttpResponse<String> mercator = send(ITEMS + "/0?crs=" + EPSG + "3857", null);
        assertEquals(
                "<" + EPSG + "3857>",
                mercator.headers().firstValue("Content-Crs").orElseThrow());
        assertEquals(6446275.841, (Double) at(parse(mercator.body()), "geometry", "coordinates", 1), 0.001);
        assertEquals("0", ids("bbox=1100000,6440000,1120000,6450000&bbox-crs=" + EPSG + "3857"));
        assertEquals("1", ids("bbox=50.5,10.5,51.5,11.5&bbox-crs=" + EPSG + "4326"));
        assertEquals(
                "[50, 10]",
                at(get(ITEMS + "/0?crs=" + EPSG + "4326"), "geometry", "coordinates")
                        .toString()
                        .replace(".0", ""));

        write("in.csv", "wkt\nPOINT (3500000 5500000)\n");
        build("in.csv", "f.gpt", source -> source.withCrs("EPSG:31467"));
        serve(Limits.DEFAULTS, "f.gpt");
        Object own =
                get(ITEMS + "?bbox=5400000,3400000,5600000,3600000&bbox-crs=" + EPSG + "31467&crs=" + EPSG + "31467");
        assertEquals(
                "[[5500000, 3500000]]",
                each(own, "geometry", "coordinates").toString().replace(".0", ""));
    }

    @Test
    void aProjectedExtentHoldsThePointWhereItsSideBendsFarthest() throws Exception {
        write("in.csv", "wkt\nPOINT (101234 5000000)\nPOINT (500000 7000000)\nPOINT (900000 5000000)\n");
        build("in.csv", "f.gpt", source -> source.withCrs("EPSG:32632"));
        serve(Limits.DEFAULTS, "f.gpt");
        double north = (Double) at(get(ITEMS + "/1"), "geometry", "coordinates", 1);
        double stated = (Double) at(get("/collections/f"), "extent", "spatial", "bbox", 0, 3);
        assertTrue(stated >= north && stated < north + 0.01, stated + " " + north);
    }

    @Test
    void anAddressMayBeAsLongAsABodyAndJettyWaitsLongerThanWeDo() throws Exception {
        assertEquals("0", ids("filter=big+IN+(1" + ",77777777".repeat(5000) + ")"));
        Limits limits = new Limits(1000, 1, 1, Duration.ofSeconds(40), Duration.ofSeconds(90), 1);
        serve(limits, "f.gpt");
        refused(414, ITEMS + "?filter=big=" + "1".repeat(10_000), null, "limit of 1000 bytes");
        Server jetty = FeatureServer.jetty(new FeatureServer.Settings("127.0.0.1", 0, List.of(), limits, 1), null);
        assertTrue(jetty.getConnectors()[0].getIdleTimeout() > 130_000);
    }

    @Test
    void anyTextIsAnIdAndAnyRouteTellsItsMethods() throws Exception {
        List<String> keys = List.of("way/1", "50% a+b", "http://example.org//a/", "a;b?c#d", "a/../b");
        write("in.csv", "ref,wkt\n" + String.join(",POINT (1 1)\n", keys) + ",POINT (1 1)\n");
        build("in.csv", "f.gpt", source -> source.withIdField("ref"));
        serve(Limits.DEFAULTS, "f.gpt");
        for (String key : keys) {
            assertEquals(key, at(get(ITEMS + "/" + Exchange.encode(key) + "/"), "id"));
        }
        HttpResponse<byte[]> options = fetch("OPTIONS", "/collections/f/query/");
        assertEquals(
                "204 POST, OPTIONS",
                options.statusCode() + " "
                        + options.headers().firstValue("Allow").orElseThrow());
    }

    @ParameterizedTest
    @ValueSource(strings = {"/collections/f/items?limit=5000", "/collections/f/tiles/0/0/0.mvt", "/assets/ol.js"})
    void answersAreCompressedAndTaggedByTheirFile(String path) throws Exception {
        buildSample("places.csv", "f.gpt");
        serve(Limits.DEFAULTS, "f.gpt");
        HttpResponse<byte[]> plain = fetch("GET", path, "Accept-Encoding", "gzip;q=0");
        byte[] packed = fetch("GET", path, "Accept-Encoding", "br, gzip").body();
        assertArrayEquals(plain.body(), new GZIPInputStream(new ByteArrayInputStream(packed)).readAllBytes());
        assertTrue(packed.length < plain.body().length);

        String tag = plain.headers().firstValue("ETag").orElseThrow();
        serve(Limits.DEFAULTS, "f.gpt");
        assertEquals(
                304, fetch("GET", path, "If-None-Match", "\"other\", " + tag).statusCode());
        build("in.csv", "f.gpt", source -> source);
        await(() -> path.contains("assets")
                || fetch("GET", path, "If-None-Match", tag).statusCode() == 200);
        assertTrue(fetch("GET", ITEMS + "?limit=x").headers().firstValue("ETag").isEmpty());
    }

    @Test
    void aFolderIsServedAsItsFilesComeAndGo() throws Exception {
        serve(Limits.DEFAULTS, ".");
        byte[] whole = Files.readAllBytes(folder.resolve("f.gpt"));
        Files.move(
                Files.write(folder.resolve(".cut"), Arrays.copyOf(whole, whole.length - 1)), folder.resolve("bad.gpt"));
        Files.copy(folder.resolve("f.gpt"), folder.resolve(".g.gpt"));
        await(() -> log.toString().contains("not serving bad.gpt"));
        assertEquals(List.of("f"), server.collections());
        Files.move(folder.resolve(".g.gpt"), folder.resolve("g.gpt"));
        Files.delete(folder.resolve("f.gpt"));
        await(() -> server.collections().equals(List.of("g")));
        refused(404, ITEMS, null, "no collection");
        assertEquals(4, each(get("/collections/g/items"), "id").size());
        assertEquals(1, log.stream().filter(line -> line.contains("bad.gpt")).count());
        Files.write(folder.resolve("bad.gpt"), whole);
        await(() -> server.collections().contains("bad"));
    }

    @Test
    void aClientThatHangsUpIsNotLogged() throws Exception {
        buildSample("places.csv", "f.gpt");
        serve(Limits.DEFAULTS, "f.gpt");
        log.clear();
        byte[] body = ("[[1,1]" + ",[1,1]".repeat(2000) + "]").getBytes(UTF_8);
        try (Socket socket = new Socket("127.0.0.1", URI.create(root).getPort())) {
            socket.getOutputStream()
                    .write(("POST /collections/f/query?k=1000 HTTP/1.1\r\nHost: a\r\nContent-Length: " + body.length
                                    + "\r\n\r\n")
                            .getBytes(UTF_8));
            socket.getOutputStream().write(body);
            assertEquals('H', socket.getInputStream().read());
        }
        await(() -> send("/metrics", null).body().contains("status=\"408\""));
        assertEquals(List.of(), log);
    }
}
