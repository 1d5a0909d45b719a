package io.gptree.writer.internal.sort;

import java.util.logging.Level;
import java.util.logging.Logger;
import net.openhft.chronicle.bytes.Bytes;

/** The source of off-heap buffers. */
final class OffHeap {
    /** It asks for JVM flags, for a service that we do not use. Held here because loggers are weakly referenced. */
    private static final Logger CLEANER_LOG =
            Logger.getLogger("net.openhft.chronicle.core.internal.cleaner.ReflectionBasedByteBufferCleanerService");

    /** Names the file that Chronicle loads into the JVM's properties as it starts. Unset, it looks for one nearby. */
    private static final String PROPERTIES_FILE = "system.properties";

    static {
        CLEANER_LOG.setLevel(Level.OFF);
        startWithoutLoadingProperties();
    }

    /** A host that names a file itself uses Chronicle, and wants that. */
    private static void startWithoutLoadingProperties() {
        if (System.getProperty(PROPERTIES_FILE) == null) {
            System.setProperty(PROPERTIES_FILE, "io/gptree/writer/internal/none.properties");
            try {
                allocate().releaseLast();
            } finally {
                System.clearProperty(PROPERTIES_FILE);
            }
        }
    }

    private OffHeap() {}

    static Bytes<?> allocate() {
        Bytes<?> bytes = Bytes.allocateElasticDirect();
        // A writer serves one thread at a time, but not always the same one.
        bytes.singleThreadedCheckDisabled(true);
        return bytes;
    }
}
