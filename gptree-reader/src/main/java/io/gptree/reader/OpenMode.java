package io.gptree.reader;

/** Extra work to do at open. Each takes time in proportion to the file. */
public enum OpenMode {
    /** Check every checksum and the structure, as {@link GpTree#verify} does. */
    VERIFY,
    /** Read every page into memory, so that no query waits for the disk. */
    PRELOAD,

    /** Check every checksum alone, which is far quicker than {@link #VERIFY} and catches any damage by accident. */
    CHECKSUMS
}
