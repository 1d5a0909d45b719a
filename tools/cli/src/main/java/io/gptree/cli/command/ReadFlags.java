package io.gptree.cli.command;

import io.gptree.io.record.ReadOptions;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to read an input. */
public final class ReadFlags {
    @Option(
            names = "--x",
            paramLabel = "COLUMN",
            description = "The longitude or x column: a name, or a number from 1.")
    @Nullable
    String x;

    @Option(names = "--y", paramLabel = "COLUMN", description = "The latitude or y column.")
    @Nullable
    String y;

    @Option(names = "--geometry", paramLabel = "COLUMN", description = "The column of WKT, WKB or GeoJSON.")
    @Nullable
    String geometry;

    @Option(names = "--no-header", description = "The first row of the table is data.")
    boolean noHeader;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The text encoding, such as windows-1252.")
    @Nullable
    Charset encoding;

    @Option(names = "--layer", paramLabel = "NAME", description = "The layer of a GeoPackage, or the file of a zip.")
    @Nullable
    String layer;

    @Option(names = "--skip-invalid", description = "Count bad records and go on. No other record's position shifts.")
    public boolean skipInvalid;

    public ReadOptions options(Terminal terminal) {
        ReadOptions options = new ReadOptions();
        options.x = x;
        options.y = y;
        options.geometry = geometry;
        options.noHeader = noHeader;
        options.encoding = encoding;
        options.layer = layer;
        options.skipInvalid = skipInvalid;
        options.warn = terminal::warn;
        return options;
    }
}
