package io.gptree.io.stream;

import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** The files of a folder or a zip, by their paths within it. */
interface Bundle {
    String name();

    /** Those of its folders end in a slash. */
    List<String> paths();

    boolean isEmpty(String path);

    InputStream read(String path) throws IOException;

    FeatureReader open(String path, ReadOptions options) throws IOException;
}
