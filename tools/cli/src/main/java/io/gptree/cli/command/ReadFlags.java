package io.gptree.cli.command;

import io.gptree.format.FieldType;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.Setting;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to read an input. */
public final class ReadFlags {
    public static final String EXTRACT_HELP =
            "Keep only the features that meet the box MINX,MINY,MAXX,MAXY, in the index's coordinates. They stay whole.";

    @Option(
            names = "--x",
            paramLabel = "COLUMN",
            description = "The longitude or x column: a name, or a number from 1.")
    @Nullable
    String x;

    @Option(names = "--y", paramLabel = "COLUMN", description = "The latitude or y column.")
    @Nullable
    String y;

    @Option(
            names = "--geometry",
            paramLabel = "COLUMN",
            description = "The column of WKT, WKB, GeoJSON or both coordinates.")
    @Nullable
    String geometry;

    @Option(names = "--lon-first", description = "A column that holds both coordinates has longitude first.")
    boolean longitudeFirst;

    @Option(names = "--no-header", description = "The first row of the table is data.")
    boolean noHeader;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The text encoding, such as windows-1252.")
    @Nullable
    Charset encoding;

    @Option(
            names = "--layer",
            paramLabel = "NAME",
            description = "The layer of a GeoPackage, or the file of a zip or a folder.")
    @Nullable
    String layer;

    @Option(
            names = "--types",
            split = ",(?![^(]*\\))",
            splitSynopsisLabel = ",",
            paramLabel = "NAME=TYPE",
            description =
                    "Fields' types, such as zip=text,day=date:dmy,price=decimal(9,2). Default: as the values show.")
    List<String> types = new ArrayList<>();

    @Option(
            names = "--split-antimeridian",
            description = "Take an edge of over 180° of longitude the short way round, and cut its shape at ±180.")
    public boolean splitsAntimeridian;

    @Option(names = "--skip-invalid", description = "Count bad records and go on. No other record's position shifts.")
    public boolean skipInvalid;

    public ReadOptions options(Terminal terminal) {
        return new ReadOptions(terminal::warn)
                .with(Setting.X, x)
                .with(Setting.Y, y)
                .with(Setting.GEOMETRY, geometry)
                .with(Setting.NO_HEADER, noHeader)
                .with(Setting.LON_FIRST, longitudeFirst)
                .with(Setting.ENCODING, encoding)
                .with(Setting.LAYER, layer)
                .with(Setting.SKIP_INVALID, skipInvalid)
                .with(Setting.SPLIT_ANTIMERIDIAN, splitsAntimeridian)
                .with(Setting.TYPES, types.isEmpty() ? null : fieldTypes());
    }

    private Map<String, FieldType> fieldTypes() {
        Map<String, FieldType> parsed = new LinkedHashMap<>();
        for (String pair : types) {
            int equals = pair.lastIndexOf('=');
            if (equals < 1) {
                throw new UsageException("--types takes NAME=TYPE, not '" + pair + "'");
            }
            try {
                parsed.put(pair.substring(0, equals).strip(), FieldType.parse(pair.substring(equals + 1)));
            } catch (IllegalArgumentException e) {
                throw new UsageException("--types: " + e.getMessage());
            }
        }
        return parsed;
    }
}
