/** The bytes of a GP-Tree file. Users see only the exceptions and the types of fields. */
module io.gptree.format {
    requires transitive org.locationtech.jts;
    requires static transitive org.jspecify;
    // Java 17 has no public way to release a mapping.
    requires jdk.unsupported;

    exports io.gptree.format;
    exports io.gptree.format.internal to
            io.gptree.reader,
            io.gptree.writer;
    exports io.gptree.format.internal.column to
            io.gptree.reader,
            io.gptree.writer;
    exports io.gptree.format.internal.geometry to
            io.gptree.reader,
            io.gptree.writer;
    exports io.gptree.format.internal.storage to
            io.gptree.reader,
            io.gptree.writer;
    exports io.gptree.format.value to
            io.gptree.reader,
            io.gptree.writer;
    exports io.gptree.format.internal.tree to
            io.gptree.reader,
            io.gptree.writer;
}
