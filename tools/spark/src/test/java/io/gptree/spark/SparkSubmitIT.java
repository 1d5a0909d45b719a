package io.gptree.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.reader.GpTree;
import io.gptree.writer.GpTreeWriter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.WKBWriter;

/** Real Spark on loopback, through spark-submit with the shaded jar, against the single-machine join. */
class SparkSubmitIT {
    private static final Path ROOT =
            Path.of(System.getProperty("gptree.root", "../..")).toAbsolutePath();
    private static final Path TARGET = ROOT.resolve("tools/spark/target");
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final String QUICK_START = "-XX:TieredStopAtLevel=1";
    private static final GeometryFactory FACTORY = new GeometryFactory();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"local[2,2]", "local-cluster[2,1,1024]"})
    void answersEqualThoseOfTheCommandLine(String master) throws Exception {
        writeZones("a/zones.gpt", "first");
        writeZones("b/zones.gpt", "other");
        writeZones("next.gpt", "newer");
        writeTrips();
        Map<String, List<String>> expected = new HashMap<>(Map.of(
                "helper", join("--x x --y y --fields name", 3),
                "wkt", join("--geometry line --relation covers", 2),
                "wkb", join("--geometry wkb -k 2", 3),
                "within", join("--x x --y y --within 1.5", 2),
                "metres", join("--geometry line --within 90km", 2),
                "nearest-metres", join("--x x --y y -k 1 --metres", 3),
                "nulls", List.of("null,null,null,null,null,null"),
                "versions", List.of("first 0,other 0,newer 0,other 0"),
                "on-driver", List.of(String.valueOf(!master.contains("cluster"))),
                "refusal", List.of(folder.resolve("trips.csv") + " is not a GP-Tree index")));
        expected.put("overlap", join("--geometry line --overlap", 4));
        Map<String, Integer> smallest = expected.get("helper").stream()
                .map(row -> row.split(","))
                .collect(Collectors.toMap(cells -> cells[0], cells -> Integer.valueOf(cells[1]), Math::min));
        expected.put(
                "tagged",
                smallest.keySet().stream()
                        .map(n -> n + ",first " + smallest.get(n))
                        .sorted()
                        .toList());
        expected.put("crosses", join("--geometry line --relation crosses", 2));
        expected.put("filtered", join("--x x --y y -k 1", 3, "--where", "name IN ('first 3', 'first 7')"));
        expected.put("filtered-at", List.of("null,null"));
        Files.copy(ROOT.resolve("spec/golden/v2-many.gpt"), folder.resolve("v2-many.gpt"));
        Files.copy(ROOT.resolve("spec/golden/v2-patch.gpt"), folder.resolve("v2-patch.gpt"));
        expected.put("patched", join("v2-patch.gpt", "--x x --y y -k 3", 3));
        for (String format : List.of("v1-decimal", "v2-decimal", "v2-compact")) {
            Files.copy(ROOT.resolve("spec/golden/" + format + ".gpt"), folder.resolve(format + ".gpt"));
            expected.put(format, join(format + ".gpt", "--geometry line --relation crosses", 2));
        }
        expected.put("neighbor", List.of("0,0.0"));
        expectOfDatasets(expected, master);
        command("build " + ROOT.resolve("examples/data/countries.geojson") + " -o countries.gpt");
        Files.write(folder.resolve("questions.txt"), SameQuestions.TABLE);

        submit(master);

        if (!master.contains("cluster")) {
            checkThatAllFrontEndsAgree();
        }
        assertTrue(Files.exists(folder.resolve("died")) && !Files.exists(folder.resolve("never.gpt")));
        assertEquals(command("export shapes.gpt"), command("export built.gpt"));
        assertEquals(command("export shapes.gpt"), command("export compact.gpt"));
        assertTrue(Files.size(folder.resolve("compact.gpt")) < Files.size(folder.resolve("built.gpt")));
        assertEquals(
                List.of(),
                Files.readAllLines(Path.of(System.getProperty("gptree.root"), ".ci/released/spark-functions.txt"))
                        .stream()
                        .filter(Predicate.not(Files.readAllLines(folder.resolve("functions.out"))::contains))
                        .toList());
        for (Map.Entry<String, List<String>> result : expected.entrySet()) {
            assertFalse(result.getValue().isEmpty(), result.getKey());
            assertEquals(
                    byValue(result.getValue()),
                    byValue(Files.readAllLines(folder.resolve(result.getKey() + ".out"))),
                    result.getKey());
        }
    }

    private void checkThatAllFrontEndsAgree() throws Exception {
        Process server = gptree(List.of("serve", "countries.gpt", "--port", "0"))
                .redirectErrorStream(true)
                .start();
        try (GpTree index = GpTree.open(folder.resolve("countries.gpt"))) {
            String collection = server.inputReader().readLine().replaceFirst(".* at ", "") + "/collections/countries";
            List<String> ofSpark = Files.readAllLines(folder.resolve("answers.out"));
            for (int i = 0; i < SameQuestions.TABLE.size(); i++) {
                SameQuestions question = new SameQuestions(SameQuestions.TABLE.get(i));
                Process command = gptree(question.commandLine("countries.gpt")).start();
                String rows = command.inputReader()
                        .lines()
                        .map(row -> row.split(",")[0])
                        .collect(Collectors.joining(" "));
                question.check(
                        "command",
                        command.waitFor() == 0 ? rows : command.errorReader().readLine(),
                        index);
                question.check("server", question.askServer(collection), index);
                question.check("Spark", ofSpark.get(i), index);
            }
        } finally {
            server.destroyForcibly();
        }
    }

    private ProcessBuilder gptree(List<String> words) {
        List<String> command = new ArrayList<>(List.of(
                JAVA,
                QUICK_START,
                "-jar",
                ROOT.resolve("tools/cli/target/gptree.jar").toString()));
        command.addAll(words);
        return new ProcessBuilder(command).directory(folder.toFile());
    }

    private void expectOfDatasets(Map<String, List<String>> expected, String master) throws Exception {
        writeShapes();
        command("build shapes.csv --id n --fields size,note -o shapes.gpt");
        for (String[] pairs : new String[][] {
            {"pairs", "trips.csv --geometry line --keep n"},
            {"pairs-contains", "trips.csv --geometry line --keep n --relation contains"},
            {"pairs-self", "shapes.gpt --keep id --within 0.25"},
            {"pairs-metres", "shapes.gpt --keep id --within 60km"}
        }) {
            expected.put(
                    pairs[0],
                    command("join shapes.gpt " + pairs[1]).stream()
                            .skip(1)
                            .map(row -> row.replaceFirst("^(\\d+,\\d+),.*", "$1"))
                            .sorted()
                            .toList());
        }
        String reason =
                ", 'POINT(1': bad WKT: expected a number at character 8, found the end; nullIfInvalid() goes on without it";
        expected.put("forms", List.of("true,true,true,true,null,null,null,null"));
        expected.put("bad", List.of("bad geometry in a row of partition" + reason));
        expected.put("bad-row", List.of("bad geometry in the row with id 7" + reason));
        expected.put("pairs-lax", List.of("6,6"));
        expected.put(
                "types",
                List.of(
                        "way/1,date,timestamp,timestamp_ntz,bigint,2026-02-28,2026-02-28 10:00:00,2026-02-28 10:00:00,2.50"));
        expected.put("typed", List.of("bigint,9,string,3000"));
        // An executor that is halted cannot tidy up. Spark removes its folder with the application's.
        expected.put("left-behind", List.of(master.contains("cluster") ? "1" : "0"));
    }

    /** Half lie in one town, and one covers a continent. Some face each other over the antimeridian and a pole. */
    private void writeShapes() throws IOException {
        Random random = new Random(3);
        StringBuilder csv = new StringBuilder("n,size,note,wkt\n");
        for (int n = 0; n < 1600; n++) {
            Coordinate at = n % 2 == 0
                    ? new Coordinate(3 + random.nextGaussian(), 4 + random.nextGaussian())
                    : n % 8 == 1
                            ? new Coordinate(
                                    random.nextDouble(179.5, 179.9) * (n % 16 == 1 ? 1 : -1), random.nextDouble(-9, 9))
                            : n % 8 == 3
                                    ? new Coordinate(random.nextDouble(-179, 179), random.nextDouble(89, 89.9))
                                    : new Coordinate(random.nextInt(-20, 20), random.nextInt(-20, 20));
            Geometry shape = FACTORY.createPoint(at).buffer(n == 0 ? 15 : 0.05, n == 0 ? 2000 : 2);
            // The notes come to enough for the writer to stage them off the heap.
            csv.append(n + "," + n * n + "," + "x".repeat(3000) + ",\"" + shape.toText() + "\"\n");
        }
        Files.writeString(folder.resolve("shapes.csv"), csv);
    }

    private List<String> command(String line) throws Exception {
        return run(gptree(List.of(line.split(" "))));
    }

    /** Spark and the command line write small doubles differently. */
    private static List<String> byValue(List<String> rows) {
        Pattern decimal = Pattern.compile("(?<=,)\\d+\\.\\d+(E-?\\d+)?$");
        return rows.stream()
                .map(row -> decimal.matcher(row)
                        .replaceAll(number -> Double.toHexString(Double.parseDouble(number.group()))))
                .toList();
    }

    @Test
    void theJarHoldsOnlyOurOwnNames() throws IOException {
        try (ZipFile jar = new ZipFile(TARGET.resolve("gptree-spark.jar").toFile())) {
            assertEquals(
                    List.of(),
                    jar.stream()
                            .map(ZipEntry::getName)
                            .filter(name -> name.endsWith(".class") && !name.startsWith("io/gptree/spark/"))
                            .toList());
        }
    }

    private void writeZones(String name, String label) throws IOException {
        Random random = new Random(1);
        Files.createDirectories(folder.resolve(name).getParent());
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve(name))) {
            for (int id = 0; id < 200; id++) {
                Coordinate centre = id == 0
                        ? new Coordinate(0, 0)
                        : new Coordinate(random.nextDouble(-20, 20), random.nextDouble(-20, 20));
                writer.add(
                        id,
                        FACTORY.createPoint(centre).buffer(random.nextDouble(0.5, 2)),
                        Map.of("name", label + " " + id));
            }
            writer.commit();
        }
    }

    private void writeTrips() throws IOException {
        Random random = new Random(2);
        StringBuilder csv = new StringBuilder("n,x,y,line,wkb\n");
        for (int n = 0; n < 2000; n++) {
            Coordinate at = new Coordinate(random.nextInt(-2000, 2000) / 100.0, random.nextInt(-2000, 2000) / 100.0);
            Geometry line =
                    FACTORY.createLineString(new Coordinate[] {at, new Coordinate(Math.rint(at.x), Math.rint(at.y))});
            csv.append(String.join(
                    ",",
                    "" + n,
                    "" + at.x,
                    "" + at.y,
                    '"' + line.toText() + '"',
                    WKBWriter.toHex(new WKBWriter().write(line))));
            csv.append('\n');
        }
        Files.writeString(folder.resolve("trips.csv"), csv + "2000,,,,\n");
    }

    /** The rows of gptree join: the trip's number, then the first of the columns that the join adds. */
    private List<String> join(String flags, int columns, String... more) throws Exception {
        return join("a/zones.gpt", flags, columns, more);
    }

    private List<String> join(String index, String flags, int columns, String... more) throws Exception {
        List<String> command = new ArrayList<>(List.of("join", index, "trips.csv"));
        command.addAll(List.of(flags.split(" ")));
        command.addAll(List.of(more));
        return run(gptree(command)).stream()
                .skip(1)
                .map(line -> line.replaceFirst(",.*,[0-9A-F]{40,},", ",").split(","))
                .map(cells -> String.join(",", Arrays.copyOf(cells, columns)))
                .sorted()
                .toList();
    }

    /** Lays Spark's jars out as a distribution does, so that the workers can start executors from it. */
    private void submit(String master) throws Exception {
        Path jars = Files.createDirectories(folder.resolve("spark/jars"));
        Files.createFile(jars.resolveSibling("RELEASE"));
        for (String jar :
                Files.readString(TARGET.resolve("spark-jars.txt")).strip().split(File.pathSeparator)) {
            Files.copy(Path.of(jar), jars.resolve(Path.of(jar).getFileName()));
        }
        try (ZipOutputStream app = new ZipOutputStream(Files.newOutputStream(folder.resolve("app.jar")))) {
            app.putNextEntry(new ZipEntry("io/gptree/spark/JoinJob.class"));
            Files.copy(TARGET.resolve("test-classes/io/gptree/spark/JoinJob.class"), app);
        }
        ProcessBuilder submit = new ProcessBuilder(
                JAVA,
                QUICK_START,
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                "--add-opens=java.base/sun.util.calendar=ALL-UNNAMED",
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "-cp",
                jars + File.separator + "*",
                "org.apache.spark.deploy.SparkSubmit",
                "--master",
                master,
                "--conf",
                "spark.ui.enabled=false",
                "--conf",
                "spark.local.dir=" + Files.createDirectories(folder.resolve("local")),
                "--conf",
                "spark.driver.host=127.0.0.1",
                "--conf",
                "spark.sql.shuffle.partitions=2",
                "--conf",
                "spark.log.level=ERROR",
                "--conf",
                "spark.executor.extraJavaOptions=" + QUICK_START,
                "--jars",
                TARGET.resolve("gptree-spark.jar").toString(),
                "--class",
                JoinJob.class.getName(),
                "app.jar",
                folder.toString());
        submit.environment()
                .putAll(Map.of(
                        "SPARK_HOME", jars.getParent().toString(),
                        "JAVA_HOME", System.getProperty("java.home"),
                        "SPARK_SCALA_VERSION", "2.13",
                        "SPARK_LOCAL_IP", "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME", "localhost"));
        run(submit);
    }

    private List<String> run(ProcessBuilder builder) throws Exception {
        Path out = folder.resolve("stdout");
        Path err = folder.resolve("stderr");
        Process process = builder.directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertTrue(process.waitFor(4, TimeUnit.MINUTES) && process.exitValue() == 0, Files.readString(err));
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        return Files.readAllLines(out);
    }
}
