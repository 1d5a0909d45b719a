/** Builds GP-Tree files. */
module io.gptree.writer {
    requires transitive org.locationtech.jts;
    requires static transitive org.jspecify;
    requires transitive io.gptree.format;
    requires java.logging;
    requires chronicle.bytes;
    // Chronicle is an automatic module, and cannot ask for what it needs.
    requires java.management;
    requires org.slf4j;

    exports io.gptree.writer;
}
