package io.gptree.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Reprojection;
import io.gptree.io.geometry.Cutting;
import io.gptree.reader.GpTree;
import io.gptree.writer.GpTreeWriter;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.io.WKTReader;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;

/** Tiles as GDAL's driver reads them, against the geometries of the index. */
class TilesTest extends ServerTest {
    private static final GeometryFactory FACTORY = new GeometryFactory();
    private static final Pattern FEATURE = Pattern.compile(
            "(?s)mvt_id \\(Integer64\\) = (\\d+)\n.*?  ((?:MULTI)?(?:POINT|LINESTRING|POLYGON) [^\n]*)");

    private record Address(int z, int x, int y) {
        static Address at(int z, Coordinate lonLat) {
            Coordinate units = new Address(z, 0, 0).unitsOf(lonLat);
            return new Address(
                    z, Math.floorMod((int) Math.floor(units.x / 4096), 1 << z), Math.max(0, Math.min((1 << z) - 1, (int)
                            ((4096 - units.y) / 4096))));
        }

        /** With y upwards, as GDAL gives a tile that it cannot place. */
        Coordinate unitsOf(Coordinate lonLat) {
            double north = Math.log(Math.tan(Math.PI / 4 + Math.toRadians(Math.max(-89, Math.min(89, lonLat.y))) / 2));
            return new Coordinate(
                    4096 * ((lonLat.x + 180) / 360 * (1 << z) - x),
                    4096 * (y + 1 - (1 - north / Math.PI) / 2 * (1 << z)));
        }

        String path(String collection) {
            return "/collections/%s/tiles/%d/%d/%d.mvt".formatted(collection, z, x, y);
        }
    }

    private String listing(String path, boolean thinned) throws Exception {
        HttpResponse<byte[]> tile = fetch("GET", path);
        assertEquals(thinned, tile.headers().firstValue("GPTree-Thinned").isPresent(), path);
        if (tile.statusCode() == 204) {
            return "";
        }
        assertEquals(200, tile.statusCode(), () -> new String(tile.body(), UTF_8));
        assertTrue(tile.body().length <= 500_000);
        Files.write(folder.resolve("tile.mvt"), tile.body());
        return gdal("ogrinfo -al -q -oo CLIP=NO tile.mvt");
    }

    private Map<Long, List<Geometry>> read(String path, boolean thinned) throws Exception {
        Map<Long, List<Geometry>> shapes = new TreeMap<>();
        for (String feature : listing(path, thinned).split("OGRFeature")) {
            Matcher found = FEATURE.matcher(feature);
            if (found.find()) {
                shapes.computeIfAbsent(Long.parseLong(found.group(1)), id -> new ArrayList<>())
                        .add(new WKTReader().read(found.group(2)));
            }
        }
        return shapes;
    }

    /** Holds a tile to shapes in longitude and latitude: the same ids, outlines to a unit, and the same insides. */
    private void check(String collection, Address address, Map<Long, Geometry> lonLat) throws Exception {
        Map<Long, List<Geometry>> drawn = read(address.path(collection), false);
        Envelope inner = new Envelope(1, 4095, 1, 4095);
        Random random = new Random(address.z);
        for (Map.Entry<Long, Geometry> feature : lonLat.entrySet()) {
            String what = address + " " + feature.getKey();
            Geometry expected = inUnits(feature.getValue(), address);
            List<Geometry> members = Cutting.members(expected);
            if (!drawn.containsKey(feature.getKey())) {
                assertFalse(members.stream().anyMatch(FACTORY.toGeometry(inner)::intersects), what);
                continue;
            }
            assertTrue(
                    members.stream().anyMatch(FACTORY.toGeometry(new Envelope(-65, 4161, -65, 4161))::intersects),
                    what);
            Geometry actual = FACTORY.buildGeometry(drawn.remove(feature.getKey()));
            IndexedFacetDistance toExpected = new IndexedFacetDistance(expected);
            IndexedFacetDistance toActual = new IndexedFacetDistance(actual);
            for (Geometry from : List.of(expected, actual)) {
                Stream.of(from.getCoordinates())
                        .filter(inner::contains)
                        .map(FACTORY::createPoint)
                        .forEach(vertex -> assertEquals(
                                0,
                                (from == actual ? toExpected : toActual).distance(vertex),
                                2.5,
                                what + " " + vertex));
            }
            for (int i = 0; i < 20; i++) {
                Coordinate at = new Coordinate(random.nextInt(4096), random.nextInt(4096));
                assertTrue(
                        holds(expected, at) == holds(actual, at) || toExpected.distance(FACTORY.createPoint(at)) < 2.5,
                        what + " " + at);
            }
        }
        assertEquals(Set.of(), drawn.keySet());
    }

    private static boolean holds(Geometry shape, Coordinate at) {
        return Cutting.members(shape).stream()
                .anyMatch(member -> member.getDimension() == 2
                        && new IndexedPointInAreaLocator(member).locate(at) == Location.INTERIOR);
    }

    /** With a copy a turn to each side, where that is in the world. */
    private static Geometry inUnits(Geometry lonLat, Address address) {
        List<Geometry> copies = new ArrayList<>();
        for (Geometry member : Cutting.members(lonLat)) {
            Densifier densifier = new Densifier(member);
            densifier.setValidate(false);
            densifier.setDistanceTolerance(Math.max(0.05, 2.0 / (1 << address.z)));
            Geometry dense = member.getLength() == 0 ? member : densifier.getResultGeometry();
            for (int turn : new int[] {-360, 0, 360}) {
                Envelope box = dense.getEnvelopeInternal();
                if (turn == 0 || (box.getMaxX() + turn > -186 && box.getMinX() + turn < 186)) {
                    copies.add(Cutting.with(
                            dense,
                            x -> address.unitsOf(new Coordinate(x + turn, 0)).x,
                            y -> address.unitsOf(new Coordinate(0, y)).y));
                }
            }
        }
        return FACTORY.buildGeometry(copies);
    }

    private Map<Long, Geometry> shapesOf(String file) throws IOException {
        try (GpTree index = GpTree.open(folder.resolve(file))) {
            return index.geometries().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        }
    }

    @Test
    void countriesAreRightToAUnitAlsoAtTheAntimeridianAndThePole() throws Exception {
        buildSample("countries.geojson", "countries.gpt");
        serve(Limits.DEFAULTS, "countries.gpt");
        Map<Long, Geometry> countries = shapesOf("countries.gpt");
        for (Address address : List.of(
                new Address(0, 0, 0),
                new Address(2, 3, 3),
                new Address(3, 0, 1),
                Address.at(5, new Coordinate(28, -29.5)),
                Address.at(9, new Coordinate(100, 60)),
                Address.at(4, new Coordinate(179, -17)))) {
            check("countries", address, countries);
        }
        assertEquals(
                204,
                fetch("GET", Address.at(8, new Coordinate(-30, 20)).path("countries"))
                        .statusCode());
        refused(400, "/collections/countries/tiles/1/2/0.mvt", null, "below 2^z");
        refused(404, "/collections/countries/tiles/1/0/0.png", null, "tiles/Z/X/Y.mvt");
        refused(400, "/collections/countries/tiles/0/0/0.mvt?fields=nope", null, "no field");
    }

    @ParameterizedTest
    @ValueSource(strings = {"v1-decimal", "v2-decimal"})
    void everyGoldenKindOfGeometryIsDrawnAlsoThroughAPatch(String golden) throws Exception {
        List<Geometry> shapes;
        try (GpTree index = GpTree.open(ROOT.resolve("spec/golden/" + golden + ".gpt"));
                GpTreeWriter writer = GpTreeWriter.create(folder.resolve("base.gpt"))) {
            Envelope box = index.extent();
            AffineTransformation onGlobe = AffineTransformation.translationInstance(-box.getMinX(), -box.getMinY())
                    .scale(60 / box.getWidth(), 60 / box.getHeight())
                    .translate(150, 5);
            shapes = index.geometries()
                    .map(feature -> onGlobe.transform(feature.getValue()))
                    .toList();
            for (int id = 0; id < shapes.size(); id++) {
                writer.add(id, shapes.get(id), Map.of());
            }
            writer.commit();
        }
        assertEquals(
                7, shapes.stream().map(Geometry::getGeometryType).distinct().count());
        patch(
                "base.gpt",
                "f.gpt",
                changes -> assertDoesNotThrow(() -> {
                    changes.delete(0);
                    changes.add(1, shapes.get(2), Map.of());
                }));
        serve(Limits.DEFAULTS, "f.gpt");
        for (int z = 0; z < 7; z += 2) {
            check("f", Address.at(z, shapes.get(z + 2).getCoordinate()), shapesOf("f.gpt"));
        }
    }

    /** A projected index is held to its own outline, which the server's GeoJSON gives in longitude and latitude. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            EPSG:27700 | POLYGON ((400000 100000,500000 100000,500000 300000,400000 100000),(480000 120000,490000 120000,490000 130000,480000 120000)) | -0.7 | 51
            EPSG:3460  | LINESTRING (2000000 3900000,2300000 4000000) | -179.9 | -17.5
            EPSG:3857  | MULTIPOINT (1000 1000,2000 2000,900000 0) | 0.01 | 0.01
            """)
    void aProjectedIndexIsDrawnWhereItLies(String system, String wkt, double longitude, double latitude)
            throws Exception {
        write("in.csv", "wkt\n\"" + wkt + "\"\n");
        build("in.csv", "f.gpt", source -> source.withCrs(system));
        serve(Limits.DEFAULTS, "f.gpt");
        UnaryOperator<Geometry> way = new Reprojection(Crs.WGS_84, warning -> {}).from(Crs.of(system));
        Geometry dense = Densifier.densify(new WKTReader().read(wkt), 200);
        dense.apply((CoordinateFilter) vertex -> vertex.setCoordinate(
                way.apply(FACTORY.createPoint(vertex.copy())).getCoordinate()));
        Geometry unbroken = Cutting.withX(dense, x -> x < -90 ? x + 360 : x);
        for (int z : new int[] {0, 3, 7, 10}) {
            check("f", Address.at(z, new Coordinate(longitude, latitude)), Map.of(0L, unbroken));
        }
    }

    @Test
    void aPolygonRoundAPoleCoversTheEndOfTheMap() throws Exception {
        write("in.csv", "wkt\n\"POLYGON ((-2e6 -2e6,2e6 -2e6,2e6 2e6,-2e6 2e6,-2e6 -2e6))\"\n");
        build("in.csv", "f.gpt", source -> source.withCrs("EPSG:3031"));
        serve(Limits.DEFAULTS, "f.gpt");
        for (Address address : List.of(new Address(0, 0, 0), new Address(1, 0, 1), new Address(3, 7, 7))) {
            Geometry drawn =
                    FACTORY.buildGeometry(read(address.path("f"), false).get(0L));
            for (int x = 5; x < 4096; x += 500) {
                assertTrue(holds(drawn, new Coordinate(x, 50)), address + " " + x);
                assertEquals(address.z == 3, holds(drawn, new Coordinate(x, 3000)));
            }
        }
    }

    @Test
    void propertiesKeepTheirTypesAndTextIdsBecomeOne() throws Exception {
        write("in.csv", "ref,n,r,ok,wkt\nway/1,-30000000000,2.5,true,POINT (1 1)\nway/2,1,,false,POINT (2 2)\n");
        build("in.csv", "f.gpt", source -> source.withIdField("ref"));
        serve(Limits.DEFAULTS, "f.gpt");
        String all = listing("/collections/f/tiles/0/0/0.mvt", false);
        for (String line : List.of(
                "OGRFeature(f)",
                "n (Integer64) = -30000000000",
                "= 2.5",
                "ok (Integer(Boolean)) = 1",
                "feature_id (String) = way/2")) {
            assertTrue(all.contains(line), all);
        }
        Object described = get("/collections/f/tilejson.json?fields=n&filter=ok");
        assertEquals(Map.of("n", "Number", "feature_id", "String"), at(described, "vector_layers", 0, "fields"));
        assertEquals(List.of(1.0, 1.0, 2.0, 2.0), at(described, "bounds"));
        String some = listing(
                at(described, "tiles", 0).toString().substring(root.length()).replaceAll("\\{.}", "0"), false);
        assertTrue(some.contains("way/1") && !some.contains("way/2") && !some.contains("2.5"), some);
    }

    @Test
    void fewFieldsAndManyGiveTheSameProperties() throws Exception {
        for (int fields : new int[] {0, 40}) {
            try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve(fields + ".gpt"))) {
                for (long id = 0; id < 300; id++) {
                    Map<String, Object> values = new TreeMap<>(
                            Map.of("n", id * id - 1, "r", id / 4.0, "t", "x".repeat((int) id), "ok", id > 9));
                    values.put("mixed", id % 2 == 0 ? (Object) id : "odd");
                    values.keySet().remove(id % 7 == 3 ? "n" : "");
                    writer.add(id, FACTORY.createPoint(new Coordinate(id / 2.0, 1)), values);
                }
                for (int field = 0; field < fields; field++) {
                    writer.add(300 + field, FACTORY.createPoint(new Coordinate(-90, 1)), Map.of("rare" + field, 1));
                }
                writer.commit();
            }
        }
        serve(Limits.DEFAULTS, "0.gpt", "40.gpt");
        List<List<String>> properties = new ArrayList<>();
        for (String name : List.of("0", "40")) {
            properties.add(listing(new Address(1, 1, 0).path(name), false)
                    .lines()
                    .filter(line -> line.contains(") = "))
                    .sorted()
                    .toList());
        }
        assertEquals(properties.get(0), properties.get(1));
        assertEquals(6 * 300 - 43, properties.get(0).size());
        assertTrue(properties.get(0).stream().anyMatch(line -> line.matches("  n .* = 89400")));
    }

    @Test
    void aCrowdedTileOfOneStreetIsThinnedToo() throws Exception {
        Random random = new Random(2);
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("f.gpt"))) {
            for (int id = 0; id < 50_000; id++) {
                Coordinate at = new Coordinate(random.nextDouble(0.01), random.nextDouble(0.01));
                writer.add(id, FACTORY.createPoint(at), Map.of("name", "the feature that has the number " + id));
            }
            writer.commit();
        }
        serve(Limits.DEFAULTS, "f.gpt");
        String path = Address.at(15, new Coordinate(0.005, 0.005)).path("f");
        assertTrue(read(path, true).size() > 4000);
    }

    @Test
    void aDenseTileIsThinnedToFitAndKeepsWhatIsLarge() throws Exception {
        Random random = new Random(1);
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("f.gpt"))) {
            for (int id = 0; id < 30_000; id++) {
                Envelope box = new Envelope(new Coordinate(random.nextDouble(10, 80), random.nextDouble(10, 60)));
                box.expandBy(id < 50 ? 1 : 0.001);
                writer.add(id, FACTORY.toGeometry(box), Map.of("name", "the feature that has the number " + id));
            }
            Coordinate[] scribble = new Coordinate[400_000];
            Arrays.setAll(scribble, i -> new Coordinate(-80 + i * 1e-4, 20 + random.nextDouble(0.1)));
            writer.add(30_000, FACTORY.createLineString(scribble), Map.of("name", "x".repeat(600_000)));
            Arrays.setAll(scribble, i -> new Coordinate(-80 + i * 1e-4, -20 - 3 * (i % 2)));
            writer.add(30_001, FACTORY.createLineString(scribble), Map.of());
            writer.add(30_002, FACTORY.createPoint(new Coordinate(-10, -10)), Map.of());
            writer.commit();
        }
        serve(Limits.DEFAULTS, "f.gpt");
        String dense = "/collections/f/tiles/2/2/1.mvt";
        Set<Long> ids = read(dense, true).keySet();
        assertTrue(ids.size() > 4000 && LongStream.range(0, 50).allMatch(ids::contains), "" + ids.size());
        assertArrayEquals(fetch("GET", dense).body(), fetch("GET", dense).body());
        assertEquals(
                Set.of(30_002L), read("/collections/f/tiles/2/1/2.mvt", true).keySet());
        assertEquals(
                Set.of(30_000L), read("/collections/f/tiles/2/1/1.mvt", true).keySet());
        assertEquals(
                1,
                read(dense + "?filter=" + encoded("name LIKE '% 777'"), false).size());
    }
}
