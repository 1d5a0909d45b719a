package io.gptree.io.crs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;

/** PROJ as an oracle, through {@code proj_oracle.py}. Without it, a test is skipped, except in CI. */
final class Proj {
    private static final Path SCRIPT =
            Path.of(System.getProperty("gptree.root", "../.."), "tools/io/src/test/python/proj_oracle.py");
    private static List<Known> systems;

    /** @param inBase the middle of its area, in its own geographic system */
    record Known(
            String code,
            String prj,
            List<String> otherForms,
            double unit,
            String base,
            Coordinate inBase,
            Coordinate middle) {}

    record Move(String from, String to, Coordinate point) {}

    private Proj() {}

    static synchronized List<Known> systems() throws Exception {
        if (systems == null) {
            systems = ask("systems", "")
                    .map(cells -> new Known(
                            cells[0],
                            cells[1],
                            List.of(cells[2], cells[3], cells[4]),
                            Double.parseDouble(cells[5]),
                            cells[6],
                            point(cells, 7),
                            point(cells, 9)))
                    .toList();
        }
        return systems;
    }

    static List<Coordinate> transform(List<Move> moves) throws Exception {
        String lines = moves.stream()
                .map(move -> move.from + "\t" + move.to + "\t" + move.point.x + "\t" + move.point.y + "\n")
                .collect(Collectors.joining());
        return ask("transform", lines).map(cells -> point(cells, 0)).toList();
    }

    /** How far from where its code puts a point each definition puts it. */
    static List<Double> compare(Map<String, String> definitions) throws Exception {
        String lines = definitions.entrySet().stream()
                .map(each -> each.getKey() + "\t" + each.getValue() + "\n")
                .collect(Collectors.joining());
        return ask("compare", lines).map(cells -> Double.valueOf(cells[0])).toList();
    }

    private static Coordinate point(String[] cells, int at) {
        return new Coordinate(Double.parseDouble(cells[at]), Double.parseDouble(cells[at + 1]));
    }

    private static Stream<String[]> ask(String question, String input) throws Exception {
        assumeTrue(
                System.getenv("CI") != null
                        || (Files.exists(Path.of("/usr/bin/python3"))
                                && Files.exists(Path.of("/usr/share/proj/proj.db"))),
                "PROJ and Python are not installed");
        Process process = new ProcessBuilder("python3", SCRIPT.toString(), question)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        }
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, process.waitFor());
        return output.lines().map(line -> line.split("\t", -1));
    }
}
