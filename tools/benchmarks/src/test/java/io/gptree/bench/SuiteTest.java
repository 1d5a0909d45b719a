package io.gptree.bench;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.WkbFile;
import io.gptree.bench.peers.HardJts;
import io.gptree.bench.peers.Question;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.WKTReader;

/**
 * One tiny JMH iteration of every contender, on a made-up town. It checks answers, never times. JMH allows one run on a machine,
 * and test classes run side by side, so every test that starts it is here.
 */
class SuiteTest {
    private static final String DATA = "buildings-2000";

    @TempDir
    static Path cache;

    @BeforeAll
    static void makeSources() throws IOException {
        System.setProperty("gptree.cache", cache.toString());
        Files.createDirectories(Cache.source(""));
        Files.writeString(
                Cache.source("cities500.txt"),
                "1\tTown\tTown\t\t52.5\t13.4\tP\tPPL\tDE\t\t\t\t\t\t100\t\t0\tUTC\t2020-01-01\n");
        Geometry island =
                new GeometryFactory().createPoint(new Coordinate(0, 0)).buffer(1, 10);
        WkbFile.write(cache.resolve("outlines-200.wkb"), Stream.of(island));
    }

    @ParameterizedTest
    @CsvSource({
        "gptree, range-small distance knn point rect-small",
        "jts, range-small distance knn point rect-small",
        "strtree, range-small knn",
        "quadtree, distance",
        "multi-rtree, range-small",
        "sorted-cells, range-small point",
        "'paper:pruned,optimised', range-small",
        "paper, range-small",
        "lucene, rect-small",
        "s2, point",
        "flatgeobuf, range-small"
    })
    @Tag("long")
    void aContenderRunsAndAgrees(String contender, String workloads) throws Exception {
        assumeTrue(
                !contender.equals("flatgeobuf") || Files.exists(Path.of("/usr/bin/ogr2ogr")), "GDAL is not installed");
        QueryRun.main((DATA + " " + contender + " 1 30 " + workloads).split(" "));
        Results results = new Results();
        for (String workload : workloads.split(" ")) {
            assertTrue(results.get(DATA, workload, contender, "us") > 0);
            // Lucene rounds coordinates, and S2 bends edges.
            double allowed = Set.of("lucene", "s2").contains(contender)
                    ? 1 + results.get(DATA, workload, contender, "compared") / 20
                    : 0;
            assertTrue(results.get(DATA, workload, contender, "differing") <= allowed, workload);
        }
    }

    @Test
    @Tag("long")
    void theNativePeersRunAndAgree() throws Exception {
        assumeTrue(NativeRun.isAvailable(), "Boost and GEOS are not installed");
        NativeRun.measure(new DataSet(DATA), "geos", 0.02, List.of("range-small", "distance", "point", "knn:1"));
        NativeRun.measure(new DataSet("points-2000"), "boost", 0.02, List.of("knn", "rect-small"));
        NativeRun.measure(new DataSet(DATA), "boost", 0.02, List.of("rect-small"));
        Results results = new Results();
        for (String workload : List.of("range-small", "distance", "point", "knn:1")) {
            assertEquals(0, results.get(DATA, workload, "geos", "differing"), workload);
        }
        assertEquals(0, results.get("points-2000", "knn", "boost", "differing"));
        assertEquals(0, results.get("points-2000", "rect-small", "boost", "differing"));
        assertEquals(0, results.get(DATA, "rect-small", "boost", "differing"));
    }

    @Test
    @Tag("long")
    void theStartBenchmarkRunsWarmAndEvicted() throws Exception {
        assumeTrue(Files.exists(Path.of("/usr/bin/fincore")), "fincore is not installed");
        assumeTrue(!Files.getFileStore(cache).type().equals("tmpfs"), "a file in memory cannot be evicted");
        Startup.shoot(new Startup.Case("gptree", "gptree", new DataSet("buildings-500").index()), 1);
        assertTrue(new Results().get("start", "gptree", "evicted", "firstThousand") > 0);
    }

    @Test
    @Tag("long")
    void aHardCaseRunsAndAgrees() throws Exception {
        HardBuild.main(new String[] {"flights-5000"});
        HardRun.main(new String[] {"flights-5000"});
        HardRun.main(new String[] {"flights-5000", HardRun.SMALL_HEAP});
        Results results = new Results();
        String outlines = new HardCase("flights-5000", "outlines", "intersects", true).key();
        assertTrue(results.get(outlines, "results") > 0 && results.get(outlines, "compared") > 0);
        assertEquals(0, results.get(outlines, "differing"));
        assertEquals(results.get(outlines, "results"), results.get(outlines, "small-heap-results"));
        assertTrue(results.get("hard", "flights-5000", "temporary") > results.get("hard", "flights-5000", "wkb"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "intersects | MULTIPOLYGON (((8 8, 9 8, 9 9, 8 8)), ((0 0, 0.1 0, 0 0.1, 0 0))) | 1",
                "intersects | POLYGON ((4 -1, 6 -1, 6 1, 4 1, 4 -1)) | 0",
                "intersects | POINT (0 5) | 2",
                "within | POLYGON ((-2 3, 2 3, 2 7, -2 7, -2 3)) | 2",
                "knn:1 | POINT (7 0) | 0",
                "distance:0.6 | MULTIPOINT ((9 9), (0 6.5)) | 2"
            })
    void theHardCasesPeerAnswersEveryKindOfQuery(String question, String query, long id) throws Exception {
        List<Geometry> circles = Stream.of(new Coordinate(5, 0), new Coordinate(0, 0), new Coordinate(0, 5))
                .map(centre -> new GeometryFactory().createPoint(centre).buffer(1, 100))
                .toList();
        assertArrayEquals(
                new long[] {id},
                new HardJts(circles).answering(new Question(question)).apply(new WKTReader().read(query)));
    }

    @Test
    void theReportFillsEveryTableOfThePage(@TempDir Path folder) throws IOException {
        Results.record(2, "places", "knn", "gptree", "us");
        Results.record(18, "places", "knn", "jts", "us");
        Results.record(1, "places", "knn", "boost", "us");
        for (Path page : Cache.filesOf(Suite.root().resolve("docs"))) {
            if (page.toString().endsWith(".md")) {
                String emptied =
                        Files.readString(page).replaceAll("(?s)(<!-- table: \\S+ -->\n).*?(?=<!-- end -->)", "$1");
                Files.writeString(folder.resolve(page.getFileName()), emptied);
            }
        }
        new Report(new Results())
                .update(folder, Files.copy(Suite.root().resolve("README.md"), cache.resolve("README.md")));
        assertTrue(Files.readString(folder.resolve("performance.md"))
                .contains("| 2 µs | 18 µs | 9× | Boost | 1 µs | **0.5×** |"));
    }

    @Test
    @Tag("long")
    void eachSideOfARaceRunsOnItsOwnNumberOfThreads() throws Exception {
        Set<String> ofOne = ConcurrentHashMap.newKeySet();
        Set<String> ofTwo = ConcurrentHashMap.newKeySet();
        double[] speedUps = Race.speedUps(List.of(naming(ofOne, 1), naming(ofTwo, 2)), 5);
        assertEquals(1, ofOne.size(), ofOne::toString);
        assertEquals(2, ofTwo.size(), ofTwo::toString);
        assertEquals(1, speedUps[0]);
        assertTrue(speedUps[1] > 0);
    }

    /** JMH starts new threads for each round, and gives them the same names. */
    private static Subject naming(Set<String> names, int threads) {
        return new Subject(
                query -> {
                    names.add(Thread.currentThread().getName());
                    return new long[0];
                },
                List.of(new GeometryFactory().createPoint()),
                threads);
    }
}
