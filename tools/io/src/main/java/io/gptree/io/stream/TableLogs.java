package io.gptree.io.stream;

import io.gptree.io.refusal.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tables that keep a log of which files and rows still count. Read without it, they would give deleted rows. */
final class TableLogs {
    private static final Map<String, Pattern> LOGS = new TreeMap<>(Map.of(
            "a Delta table", folder("_delta_log/"),
            "a Hudi table", folder("\\.hoodie/"),
            "the output of a Spark stream", folder("_spark_metadata/"),
            "an Iceberg table", folder("metadata/[^/]*\\.metadata\\.json"),
            "a Hive table with transactions", folder("(delete_)?delta_\\d{7,}_\\d{7,}[^/]*/"),
            "a Paimon table", folder("snapshot/snapshot-\\d")));

    private TableLogs() {}

    private static Pattern folder(String start) {
        return Pattern.compile("(?s)(.*/)?" + start + ".*");
    }

    /** Throws if a log is among the paths of a folder or a zip. */
    static void refuse(String name, List<String> paths) throws InputException {
        for (Map.Entry<String, Pattern> log : LOGS.entrySet()) {
            if (paths.stream().anyMatch(log.getValue().asMatchPredicate())) {
                throw new InputException(name + " is " + log.getKey()
                        + ", whose files may hold deleted rows; write it out as plain Parquet");
            }
        }
    }

    /** Throws if a folder is a partition of such a table, or its folder of data. */
    static void refuseAbove(Path folder) throws IOException {
        Path inner = folder.toRealPath();
        for (Path table = inner.getParent();
                table != null && String.valueOf(inner.getFileName()).matches("(?s)data|.+=.*|\\d+");
                inner = table, table = table.getParent()) {
            List<String> paths = new ArrayList<>();
            for (String log : List.of("_delta_log", ".hoodie", "_spark_metadata", "metadata", "snapshot")) {
                String[] files = table.resolve(log).toFile().list();
                if (files != null) {
                    paths.add(log + "/");
                    Stream.of(files).forEach(file -> paths.add(log + "/" + file));
                }
            }
            refuse(folder + " lies in " + table + ", which", paths);
        }
    }
}
