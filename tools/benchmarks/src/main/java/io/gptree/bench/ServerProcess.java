package io.gptree.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;

/** A server in a process of its own, which ends when this is closed. */
final class ServerProcess implements AutoCloseable {
    private final Process process;
    private final String root;

    /** Waits until the program says where it serves. */
    ServerProcess(ProcessBuilder program) throws IOException {
        process = program.start();
        root = process.errorReader(UTF_8)
                .lines()
                .filter(line -> line.startsWith("Serving"))
                .map(line -> line.replaceFirst(".* ", ""))
                .findFirst()
                .orElseThrow(() -> new IOException("a server did not start"));
    }

    static ServerProcess gptree(String javaOptions, Object... arguments) throws IOException {
        return new ServerProcess(Processes.gptree(javaOptions, "serve --port 0", arguments));
    }

    String urlOf(Path index) {
        return root + "/collections/" + String.valueOf(index.getFileName()).replace(".gpt", "");
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
