package io.gptree.bench;

import io.gptree.bench.data.Cache;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites the tables of the docs, each between its two marker comments, and draws the new Plots(results). */
final class Report {
    private static final Pattern BLOCK = Pattern.compile("(?s)(<!-- table: ([a-z-]+) -->\n)(.*?)(<!-- end -->)");

    private final Map<String, Table> tables = new HashMap<>();
    private final Results results;

    Report(Results results) {
        new QueryTables(results).addTo(tables);
        new HardTables(results).addTo(tables);
        Filters.addTables(results, tables);
        WholeAnswers.addTables(results, tables);
        Startup.addTables(results, tables);
        Patches.addTables(results, tables);
        Bulk.addTables(results, tables);
        Scale.addTables(results, tables);
        tables.put("hit-rates", HitRates.table(results));
        tables.put("builds", Builds.table(results));
        tables.put("join", Joins.table(results));
        tables.put("projected-join", ProjectedJoin.table(results));
        tables.put("spark", SparkJoins.lookUpTable(results));
        tables.put("index-joins", IndexJoins.table(results));
        tables.put("overlaps", Overlaps.table(results));
        tables.put("spark-big", SparkJoins.bigJoinTable(results));
        tables.put("serving", Serving.table(results));
        tables.put("tiles", Tiles.table(results));
        tables.put("batches", Batches.table(results));
        tables.put("threads", Threads.table(results));
        tables.put("cliffs", Cliffs.table(results));
        tables.put("sizes", FileSizes.table(results));
        this.results = results;
    }

    /** Leaves each table that has more figures than have been measured here, so that one stage can be run alone. */
    void update(Path folder, Path readme) throws IOException {
        Set<String> replaced = new HashSet<>();
        for (Path page : Lists.concat(Cache.filesOf(folder), List.of(readme))) {
            if (page.toString().endsWith(".md")) {
                Files.writeString(page, BLOCK.matcher(Files.readString(page)).replaceAll(block -> {
                    String table = Objects.requireNonNull(tables.get(block.group(2)), block.group(2))
                            .toString();
                    if (!block.group(3).isEmpty() && gaps(table) > gaps(block.group(3))) {
                        return Matcher.quoteReplacement(block.group());
                    }
                    replaced.add(block.group(2));
                    return Matcher.quoteReplacement(block.group(1) + table + block.group(4));
                }));
            }
        }
        Path images = Files.createDirectories(folder.resolve("images"));
        if (replaced.contains("headline")) {
            Files.writeString(images.resolve("speed-up.svg"), new Plots(results).speedUps());
        }
        if (replaced.contains("seg")) {
            Files.writeString(images.resolve("sweeps.svg"), new Plots(results).sweeps());
        }
        System.err.println("Wrote the tables of " + folder);
    }

    private static long gaps(String table) {
        return table.chars().filter(c -> c == '–').count();
    }
}
