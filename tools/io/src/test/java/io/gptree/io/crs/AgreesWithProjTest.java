package io.gptree.io.crs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.value.JsonText;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;

/** On a seeded sample of EPSG's systems, or with {@code -Dgptree.systems=9999} on all of them. */
class AgreesWithProjTest {
    private static final double METRES_PER_DEGREE = 111_320;

    private static List<Proj.Known> sample() throws Exception {
        List<Proj.Known> all = new ArrayList<>(Proj.systems());
        Collections.shuffle(all, new Random(14));
        return all.subList(0, Math.min(all.size(), Integer.getInteger("gptree.systems", 600)));
    }

    private static Coordinate move(String from, String to, Coordinate point) throws InputException {
        return Transform.between(Crs.of(from), Crs.of(to))
                .apply(Geometries.point(point.x, point.y))
                .getCoordinate();
    }

    /** No less than the distance on the ground, or on the map. */
    private static double metres(String system, Coordinate a, Coordinate b) {
        Crs crs = Crs.of(system);
        return a.distance(b) * crs.meaning().unit() * (crs.meaning().projection() == null ? METRES_PER_DEGREE : 1);
    }

    private static void assertMost(double share, String what, List<String> failures, int total) {
        System.out.println(what + ": " + (total - failures.size()) + " of " + total + ", not "
                + failures.subList(0, Math.min(90, failures.size())));
        assertTrue(failures.size() <= (1 - share) * total, what);
    }

    @Test
    void eachWayToWriteASystemIsTheSameAsItsCode() throws Exception {
        List<Proj.Known> sample = sample();
        for (int form = -1; form < 3; form++) {
            List<String> failures = new ArrayList<>();
            int written = 0;
            for (Proj.Known known : sample) {
                // Without the code at its end, only the definition can tell.
                String text = form < 0
                        ? known.prj()
                        : known.otherForms()
                                .get(form)
                                .replaceFirst(",(AUTHORITY|ID)\\[[^\\[]*\\]\\]$", "]")
                                .replaceFirst(",\"id\":\\{[^{]*\\}\\}$", "}");
                Crs crs = Crs.of(text);
                written += form < 0 || !text.isEmpty() ? 1 : 0;
                boolean same = crs.isKnown()
                        && crs.isSameAs(Crs.of(known.code()))
                        && Math.abs(crs.meaning().unit() / known.unit() - 1) < 1e-9;
                if (!same && (form < 0 || !text.isEmpty())) {
                    failures.add(known.code());
                }
            }
            assertMost(0.98, List.of(".prj", "WKT 1", "WKT 2", "PROJJSON").get(form + 1), failures, written);
        }
    }

    /** Of all the codes in our table, with the profile {@code long}. The axes are in the definitions' own order. */
    @Test
    void projPutsAPointByOurProjJsonWhereItDoesByTheCode() throws Exception {
        List<String> codes;
        try (InputStream table = Crs.class.getResourceAsStream("systems.tsv")) {
            codes = new ArrayList<>(new String(table.readAllBytes(), UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> line.split("\t")[0])
                    .toList());
        }
        Collections.shuffle(codes, new Random(27));
        int count = Math.min(codes.size(), Integer.getInteger("gptree.codes", 200));
        Map<String, String> definitions = new LinkedHashMap<>();
        Stream.concat(
                        Stream.of(
                                "EPSG:27572",
                                "EPSG:4807",
                                "EPSG:31467",
                                "EPSG:2065",
                                "EPSG:3413",
                                "EPSG:32661",
                                "EPSG:2263"),
                        codes.stream().limit(count))
                .forEach(code -> Optional.ofNullable(ProjJsonWriter.describe(Crs.of(code)))
                        .ifPresent(json -> definitions.put(
                                code, JsonText.append(new StringBuilder(), json).toString())));
        Iterator<Double> gaps = Proj.compare(definitions).iterator();
        List<String> wrong = new ArrayList<>();
        definitions.forEach((code, json) -> {
            double metres = metres(code, new Coordinate(0, 0), new Coordinate(gaps.next(), 0));
            if (!(metres < 0.01) || !Crs.of(json).isSameAs(Crs.of(code))) {
                wrong.add(code + " " + (float) metres);
            }
        });
        System.out.println(definitions.size() + " of " + count + " codes are written as PROJJSON");
        assertTrue(definitions.size() > 0.95 * count);
        assertEquals(List.of(), wrong);
    }

    /** Each of the sample, by its code and by its .prj, against every system there is. */
    @Test
    @Tag("long")
    void systemsThatAreFoundTheSamePlaceAPointAlike() throws Exception {
        List<Crs> all =
                Proj.systems().stream().map(known -> Crs.of(known.code())).toList();
        List<Proj.Known> sample = sample();
        List<Coordinate> points = Proj.transform(sample.stream()
                .map(known -> new Proj.Move(known.base(), known.code(), known.inBase()))
                .toList());
        List<Proj.Move> moves = new ArrayList<>();
        List<Coordinate> expected = new ArrayList<>();
        for (int i = 0; i < sample.size(); i++) {
            Proj.Known known = sample.get(i);
            Crs coded = Crs.of(known.code());
            Crs written = Crs.of(known.prj());
            for (Crs other : all) {
                if (!other.text().equals(known.code()) && (other.isSameAs(coded) || other.isSameAs(written))) {
                    moves.add(new Proj.Move(known.base(), other.text(), known.inBase()));
                    expected.add(points.get(i));
                }
            }
        }
        List<Coordinate> moved = Proj.transform(moves);
        System.out.println(moves.size() + " pairs of codes are found the same");
        assertTrue(moves.size() > 20);
        assertEquals(
                List.of(),
                IntStream.range(0, moves.size())
                        .filter(i -> !(metres(moves.get(i).to(), expected.get(i), moved.get(i)) < 0.05))
                        .mapToObj(moves::get)
                        .toList());
    }

    @Test
    void whateverIsNotRefusedIsProjectedAsProjDoes() throws Exception {
        List<Proj.Known> sample = sample().stream()
                .filter(known -> !known.code().equals(known.base()))
                .toList();
        List<Coordinate> expected = Proj.transform(sample.stream()
                .map(known -> new Proj.Move(known.base(), known.code(), known.inBase()))
                .toList());
        List<String> refused = new ArrayList<>();
        List<String> wrong = new ArrayList<>();
        for (int i = 0; i < sample.size(); i++) {
            Proj.Known known = sample.get(i);
            try {
                double error = Math.max(
                        metres(known.code(), expected.get(i), move(known.base(), known.code(), known.inBase())),
                        metres(known.base(), known.inBase(), move(known.code(), known.base(), expected.get(i))));
                wrong.addAll(
                        error <= 0.01
                                ? List.of()
                                : List.of(known.code() + " "
                                        + Crs.of(known.code()).meaning().projection().method + " " + (float) error));
            } catch (InputException e) {
                refused.add(known.code());
            } catch (BadRecordException e) {
                wrong.add(known.code() + " " + e.getMessage());
            }
        }
        assertMost(0.97, "projected", refused, sample.size());
        assertEquals(List.of(), wrong);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "27700 2154 28992 3035 25832 31467 2056 2180 3006 5514 23030 31370 27572 2100",
                "2263 5070 26910 2229 3347 3978 6372 32618",
                "31983 5347 24879 3116",
                "2048 22992 26331 32736",
                "6677 5179 3414 3826 24379 2039 32644 3376",
                "2193 27200 28355 3577 7856 3031 3413 3857 3395"
            })
    @Tag("long")
    void widelyUsedSystemsAgreeOnTheirDatumAndAcrossDatums(String codes) throws Exception {
        Map<String, Proj.Known> byCode =
                Proj.systems().stream().collect(Collectors.toMap(Proj.Known::code, known -> known));
        List<Proj.Move> moves = new ArrayList<>();
        for (String number : codes.split(" ")) {
            Proj.Known known = byCode.get("EPSG:" + number);
            for (double[] step : new double[][] {{0, 0}, {0.1, 0.05}, {-0.08, -0.04}}) {
                moves.add(new Proj.Move(
                        known.base(),
                        known.code(),
                        new Coordinate(known.inBase().x + step[0], known.inBase().y + step[1])));
                moves.add(new Proj.Move(
                        "EPSG:4326",
                        known.code(),
                        new Coordinate(known.middle().x + step[0], known.middle().y + step[1])));
            }
        }
        List<Coordinate> expected = Proj.transform(moves);
        List<String> wrong = new ArrayList<>();
        double[] worst = new double[2];
        for (int i = 0; i < moves.size(); i++) {
            Proj.Move move = moves.get(i);
            double error = Math.max(
                    metres(move.to(), expected.get(i), move(move.from(), move.to(), move.point())),
                    metres(move.from(), move.point(), move(move.to(), move.from(), expected.get(i))));
            worst[i % 2] = Math.max(worst[i % 2], error);
            wrong.addAll(error <= (i % 2 == 0 ? 0.01 : 5) ? List.of() : List.of(move + " " + error));
        }
        System.out.println("worst on one datum, and across: " + Arrays.toString(worst));
        assertEquals(List.of(), wrong);
    }

    /** These reach round the globe, where formulas that are good near their centre may fail. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "ESRI:54009",
                "ESRI:53008",
                "ESRI:54017",
                "EPSG:6933",
                "EPSG:4087",
                "EPSG:3857",
                "EPSG:3395",
                "EPSG:3832",
                "EPSG:3035",
                "EPSG:6931",
                "EPSG:6932",
                "EPSG:3413",
                "EPSG:3031",
                "EPSG:5070",
                "EPSG:2154",
                "EPSG:32632",
                "EPSG:3078",
                "EPSG:30200",
                "ESRI:53009",
                "ESRI:54030"
            })
    void aFarPointIsPlacedAsProjDoesOrRefused(String code) throws Exception {
        Random random = new Random(1);
        String base = Proj.systems().stream()
                .filter(known -> known.code().equals(code))
                .map(Proj.Known::base)
                .findFirst()
                .orElse(code.startsWith("ESRI:53") ? "EPSG:4035" : "EPSG:4326");
        List<Proj.Move> moves = Stream.generate(() -> new Proj.Move(
                        base, code, new Coordinate(random.nextDouble(-180, 180), random.nextDouble(-85, 85))))
                .limit(300)
                .toList();
        List<Coordinate> expected = Proj.transform(moves);
        int placed = 0;
        for (int i = 0; i < moves.size(); i++) {
            try {
                Coordinate found = move(base, code, moves.get(i).point());
                assertEquals(0, metres(code, expected.get(i), found), 0.05, moves.get(i)::toString);
                assertEquals(0, metres(base, moves.get(i).point(), move(code, base, found)), 1, moves.get(i)::toString);
                placed++;
            } catch (BadRecordException refused) {
                assertTrue(refused.getMessage().contains(code));
            }
        }
        assertTrue(placed > 0);
    }
}
