package io.gptree.bench;

import io.gptree.bench.data.Cache;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Puts a file, or a folder's files, into the kernel's page cache or out of it. */
final class PageCache {
    private PageCache() {}

    static void fill(Path path) throws IOException {
        for (Path file : Cache.filesOf(path)) {
            Processes.run(List.of("dd", "if=" + file, "of=/dev/null", "bs=1M", "status=none"));
        }
    }

    static void evict(Path path) throws IOException {
        for (Path file : Cache.filesOf(path)) {
            Processes.run(List.of("sync", file.toString()));
            Processes.run(List.of("dd", "if=" + file, "iflag=nocache", "count=0", "status=none"));
            String pages = Processes.run(List.of("fincore", "--noheadings", "--output", "PAGES", file.toString()));
            if (!pages.strip().equals("0")) {
                throw new IOException(file + " is still in the page cache");
            }
        }
    }
}
