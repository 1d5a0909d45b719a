package io.gptree.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites the tables of performance.md, each between its two marker comments, and draws its plots. */
final class Report {
    private static final Pattern BLOCK = Pattern.compile("(?s)(<!-- table: ([a-z-]+) -->\n).*?(<!-- end -->)");

    private final Map<String, Table> tables = new HashMap<>();
    private final Plots plots;

    Report(Results results) {
        new QueryTables(results).addTo(tables);
        new OtherTables(results).addTo(tables);
        new HardTables(results).addTo(tables);
        plots = new Plots(results);
    }

    void write(Path folder) throws IOException {
        Path page = folder.resolve("performance.md");
        Files.writeString(page, BLOCK.matcher(Files.readString(page)).replaceAll(block -> {
            Table table = Objects.requireNonNull(tables.get(block.group(2)), block.group(2));
            return Matcher.quoteReplacement(block.group(1) + table + block.group(3));
        }));
        Path images = Files.createDirectories(folder.resolve("images"));
        Files.writeString(images.resolve("speed-up.svg"), plots.speedUps());
        Files.writeString(images.resolve("sweeps.svg"), plots.sweeps());
        System.err.println("Wrote " + page);
    }
}
