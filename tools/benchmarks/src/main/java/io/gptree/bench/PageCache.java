package io.gptree.bench;

import io.gptree.bench.data.Cache;
import java.io.IOException;
import java.nio.file.Path;

/** Puts a file, or a folder's files, into the kernel's page cache or out of it. */
final class PageCache {
    private PageCache() {}

    static void fill(Path path) throws IOException {
        for (Path file : Cache.filesOf(path)) {
            Processes.run("dd of=/dev/null bs=1M status=none", "if=" + file);
        }
    }

    static void evict(Path path) throws IOException {
        for (Path file : Cache.filesOf(path)) {
            Processes.run("sync", file);
            Processes.run("dd iflag=nocache count=0 status=none", "if=" + file);
            String pages = Processes.run("fincore --noheadings --output PAGES", file);
            if (!pages.strip().equals("0")) {
                throw new IOException(file + " is still in the page cache");
            }
        }
    }
}
