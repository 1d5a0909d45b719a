package io.gptree.reader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.writer.GpTreeWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;

/** Views against the shapes that were written. */
class ViewTest {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    @TempDir
    Path folder;

    private GpTree open(List<Geometry> shapes) throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("f.gpt"))) {
            for (int id = 0; id < shapes.size(); id++) {
                writer.add(id, shapes.get(id), Map.of("odd", id % 2));
            }
            writer.commit();
        }
        return GpTree.open(folder.resolve("f.gpt"));
    }

    private static Query box(Envelope box) {
        return Query.range(FACTORY.toGeometry(box), Relation.INTERSECTS);
    }

    private static Coordinate[] star(Random random, double x, double y, double least, double most, int vertices) {
        Coordinate[] ring = new Coordinate[vertices + 1];
        int way = random.nextBoolean() ? 1 : -1;
        for (int i = 0; i < vertices; i++) {
            double radius = random.nextDouble(least, most);
            double angle = way * 2 * Math.PI * i / vertices;
            ring[i] = new Coordinate(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
        }
        ring[vertices] = ring[0];
        return ring;
    }

    private static Geometry shape(Random random, double x, double y) {
        int vertices = random.nextBoolean() ? 12 : 700;
        Coordinate[] outline = star(random, x, y, 14, random.nextBoolean() ? 14.5 : 25, vertices);
        return switch (random.nextInt(4)) {
            case 0 -> FACTORY.createLineString(Arrays.copyOf(outline, vertices - random.nextInt(3)));
            case 1 -> FACTORY.createPolygon(outline);
            default ->
                FACTORY.createPolygon(FACTORY.createLinearRing(outline), new LinearRing[] {
                    FACTORY.createLinearRing(star(random, x - 6, y, 2, 5, vertices)),
                    FACTORY.createLinearRing(star(random, x + 6, y, 1, 3, 8))
                });
        };
    }

    private static List<Geometry> partsOf(FeatureCursor found) {
        List<Geometry> parts = new ArrayList<>();
        List<LinearRing> holes = new ArrayList<>();
        while (found.nextPath()) {
            Coordinate[] path = new Coordinate[found.vertexCount()];
            Arrays.setAll(path, i -> new Coordinate(found.x(i), found.y(i)));
            if (found.pathKind() == PathKind.HOLE) {
                holes.add(FACTORY.createLinearRing(path));
                LinearRing shell = ((Polygon) parts.remove(parts.size() - 1)).getExteriorRing();
                parts.add(FACTORY.createPolygon(shell, holes.toArray(LinearRing[]::new)));
            } else {
                holes.clear();
                parts.add(
                        found.pathKind() == PathKind.LINE
                                ? FACTORY.createLineString(path)
                                : FACTORY.createPolygon(path));
            }
        }
        return parts;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void pathsAreWhatAnOverlayLeavesInTheBox(int seed) throws IOException {
        Random random = new Random(seed);
        List<Geometry> shapes = Stream.generate(() -> {
                    Geometry one = shape(random, random.nextDouble(40), random.nextDouble(40));
                    Geometry other =
                            AffineTransformation.translationInstance(51, 0).transform(one);
                    return random.nextInt(3) == 0 ? FACTORY.buildGeometry(List.of(one, other)) : one;
                })
                .limit(8)
                .toList();
        try (GpTree index = open(shapes)) {
            for (int round = 0; round < 40; round++) {
                Envelope box = new Envelope(new Coordinate(random.nextDouble(60), random.nextDouble(40)));
                box.expandBy(Math.pow(2, random.nextDouble(-2, 6)), Math.pow(2, random.nextDouble(-2, 5)));
                Geometry frame = FACTORY.toGeometry(box);
                List<Long> ids = new ArrayList<>();
                try (FeatureCursor found = index.view(box(box), 0, 100).sortById()) {
                    assertFalse(found.isThinned());
                    while (found.next()) {
                        ids.add(found.id());
                        Geometry expected = shapes.get((int) found.id()).intersection(frame);
                        List<Geometry> parts = partsOf(found);
                        Geometry drawn = FACTORY.buildGeometry(parts);
                        assertTrue(drawn.isValid(), drawn::toText);
                        assertEquals(
                                expected.getLength(), drawn.intersection(frame).getLength(), 1e-6);
                        assertEquals(expected.getArea(), drawn.getArea(), 1e-4 * box.getArea());
                    }
                }
                assertEquals(
                        LongStream.range(0, shapes.size())
                                .filter(id -> shapes.get((int) id).intersects(frame))
                                .boxed()
                                .toList(),
                        ids);
            }
        }
    }

    @Test
    void aPolygonWithThousandsOfHolesHasJustThoseInTheBox() throws IOException {
        Random random = new Random(5);
        LinearRing[] holes = new LinearRing[80 * 80];
        Arrays.setAll(holes, i -> FACTORY.createLinearRing(star(random, i % 80, Math.floorDiv(i, 80), 0.2, 0.4, 5)));
        try (GpTree index = open(
                List.of(FACTORY.createPolygon(FACTORY.createLinearRing(star(random, 40, 40, 70, 71, 9)), holes)))) {
            for (int side : new int[] {1, 7, 70}) {
                try (FeatureCursor found = index.view(box(new Envelope(2.5, 2.5 + side, 3.5, 3.5 + side)), 0, 1)) {
                    assertTrue(found.next());
                    assertEquals(side * side, ((Polygon) partsOf(found).get(0)).getNumInteriorRing());
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.001, 0.02, 0.3})
    void aThinnedViewHasEachLargeHoleAndNoneThatIsTiny(double tolerance) throws IOException {
        Random random = new Random(6);
        LinearRing[] holes = new LinearRing[100 * 100];
        Arrays.setAll(holes, i -> {
            double radius = i % 37 == 0 ? 3 : 0.01;
            double x = 10 * (i % 100) + random.nextDouble(4, 6);
            double y = 10 * Math.floorDiv(i, 100) + random.nextDouble(4, 6);
            return FACTORY.createLinearRing(star(random, x, y, radius, 1.2 * radius, i % 3 == 0 ? 90 : 6));
        });
        Geometry lakes = FACTORY.createPolygon(FACTORY.createLinearRing(star(random, 500, 500, 900, 901, 9)), holes);
        List<Geometry> shapes = new ArrayList<>(Collections.nCopies(9, FACTORY.createPoint(new Coordinate(200, 200))));
        shapes.add(0, lakes);
        Envelope box = new Envelope(100, 900, 50, 950);
        try (GpTree index = open(shapes);
                FeatureCursor found = index.view(box(box), tolerance, 4).sortById()) {
            assertTrue(found.isThinned() && found.next());
            assertEquals(
                    Stream.of(holes)
                            .filter(hole -> hole.getLength() > 1 && box.contains(hole.getCoordinate()))
                            .count(),
                    ((Polygon) partsOf(found).get(0)).getNumInteriorRing());
        }
    }

    @Test
    void aViewOfTooManyVerticesIsThinnedUnlessAllAreAskedFor() throws IOException {
        Geometry disc = FACTORY.createPolygon(star(new Random(7), 0, 0, 10, 10.00001, 3_000_000));
        Query all = box(new Envelope(-11, 11, -11, 11));
        try (GpTree index = open(List.of(disc))) {
            try (FeatureCursor found = index.view(all, 0.05, 10)) {
                assertTrue(found.isThinned() && found.next());
                assertEquals(disc.getArea(), partsOf(found).get(0).getArea(), 0.05);
            }
            for (FeatureCursor whole : List.of(
                    index.view(all, 0, 10),
                    index.view(all, 0.05, 1_000_000),
                    index.view(box(new Envelope(9, 11, -1, 1)), 0.05, 10))) {
                assertFalse(whole.isThinned());
                whole.close();
            }
        }
    }

    @Test
    void aThinnedViewHasTheLargeAndAnEvenSpreadOfTheRest() throws IOException {
        Random random = new Random(4);
        List<Geometry> shapes = new ArrayList<>();
        for (int id = 0; id < 60_000; id++) {
            // Most crowd into one corner.
            double spread = id % 20 < 2 ? 100 : 5;
            Coordinate at = new Coordinate(random.nextDouble(spread), random.nextDouble(spread));
            double size = id < 100 ? 8 : 0.01;
            shapes.add(FACTORY.createLineString(
                    new Coordinate[] {at, new Coordinate(at.x + size, at.y + random.nextDouble(size))}));
        }
        shapes.add(FACTORY.toGeometry(new Envelope(-900, 900, -900, 900)));
        try (GpTree index = open(shapes)) {
            Query even = box(new Envelope(0, 100, 0, 100)).where(Filter.equal("odd", 0));
            List<Long> ids = idsOf(index.view(even, 0.01, 2000));
            assertEquals(ids, idsOf(index.view(even, 0.01, 2000)));
            assertTrue(
                    ids.size() > 1900 && ids.size() <= 2000 && Set.copyOf(ids).size() == ids.size(), "" + ids.size());
            assertTrue(ids.stream().allMatch(id -> id % 2 == 0));
            assertTrue(ids.contains(60_000L) && LongStream.range(0, 50).allMatch(half -> ids.contains(2 * half)));
            Map<String, Long> bySquare = ids.stream()
                    .filter(id -> id >= 100 && id < 60_000)
                    .map(id -> shapes.get(id.intValue()).getCoordinate())
                    .collect(Collectors.groupingBy(
                            at -> (int) (at.x / 20) + " " + (int) (at.y / 20), Collectors.counting()));
            assertEquals(25, bySquare.size());
            assertTrue(Collections.max(bySquare.values()) < 2 * Collections.min(bySquare.values()), bySquare::toString);
        }
    }

    @Test
    void copiesOfOnePointAndLinesRightAcrossKeepToTheBound() throws IOException {
        List<Geometry> shapes = new ArrayList<>(Collections.nCopies(3000, FACTORY.createPoint(new Coordinate(1, 1))));
        shapes.addAll(Collections.nCopies(
                3000, FACTORY.createLineString(new Coordinate[] {new Coordinate(-50, 3), new Coordinate(50, 3)})));
        try (GpTree index = open(shapes)) {
            List<Long> ids = idsOf(index.view(box(new Envelope(0, 4, 0, 4)), 0, 100));
            assertEquals(1, ids.stream().filter(id -> id < 3000).count());
            assertTrue(ids.size() > 50 && ids.size() <= 100);
            assertThrows(IllegalArgumentException.class, () -> index.view(Query.nearest(shapes.get(0), 1), 0, 1));
            assertThrows(
                    IllegalArgumentException.class, () -> index.view(box(new Envelope(0, 4, 0, 4)), Double.NaN, 1));
            assertThrows(IllegalArgumentException.class, () -> index.view(box(new Envelope(0, 4, 0, 4)), 0, 0));
        }
    }

    private static List<Long> idsOf(FeatureCursor thinned) {
        assertTrue(thinned.isThinned());
        List<Long> ids = new ArrayList<>();
        while (thinned.next()) {
            ids.add(thinned.id());
        }
        return ids;
    }
}
