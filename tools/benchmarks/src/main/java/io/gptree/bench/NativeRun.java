package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.WkbFile;
import io.gptree.bench.data.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Builds and runs the C++ peers, where a compiler, Boost and GEOS are installed. */
final class NativeRun {
    private static final String SOURCE = "tools/benchmarks/src/main/cpp/native_peers.cpp";

    private NativeRun() {}

    static boolean isAvailable() {
        return Stream.of("/usr/bin/g++", "/usr/include/boost/geometry.hpp", "/usr/include/geos_c.h")
                .allMatch(file -> Files.exists(Path.of(file)));
    }

    static void measure(DataSet data, String library, double seconds, List<String> labels) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(program().toString(), library, data.wkb().toString(), String.valueOf(seconds)));
        List<Workload> workloads = new ArrayList<>();
        for (String label : labels) {
            Workload workload = Workload.of(label, data);
            Path queries = Cache.file("native-queries-" + workloads.size() + ".wkb");
            WkbFile.write(queries, workload.queries().stream());
            command.addAll(List.of(workload.kind().name(), String.valueOf(workload.parameter()), queries.toString()));
            workloads.add(workload);
        }
        Iterator<String> lines = Processes.run(command).lines().iterator();
        for (int i = 0; i < labels.size(); i++) {
            List<long[]> answers = new ArrayList<>();
            String line = lines.next();
            for (; line.startsWith("ids"); line = lines.next()) {
                answers.add(Stream.of(line.split(" ", -1))
                        .skip(1)
                        .mapToLong(Long::parseLong)
                        .toArray());
            }
            Comparison.record(data, labels.get(i), library, workloads.get(i), answers);
            Results.record(
                    Double.parseDouble(line.substring("us ".length())), data.name(), labels.get(i), library, "us");
        }
    }

    private static Path program() throws IOException {
        Path source = Suite.root().resolve(SOURCE);
        return Cache.derived(
                "native-peers-" + Integer.toHexString(Files.readString(source).hashCode()),
                target -> Processes.run("g++ -std=c++17 -O3 -march=native -DNDEBUG", source, "-lgeos_c", "-o", target));
    }
}
