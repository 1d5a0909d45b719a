package io.gptree.io.refusal;

import java.io.File;
import java.util.Locale;

/** The commands of other programs that turn an input into one that can be read. */
public final class Converters {
    private Converters() {}

    /** To a GeoPackage, with any arcs straightened. */
    public static String toGeoPackage(String input) {
        return "ogr2ogr -nlt CONVERT_TO_LINEAR converted.gpkg " + quote(pathOf(input));
    }

    public static String toTable(String input) {
        return "ogr2ogr converted.csv " + quote(pathOf(input));
    }

    /** Straight into an index, with each feature known by its type and number. */
    public static String fromOsm(String input) {
        String file = new File(input).isFile() ? (input.startsWith("-") ? "./" : "") + input : "FILE.osm.pbf";
        // It knows the format only by the extension.
        String named = file.endsWith(".pbf") ? file : "converted.osm.pbf";
        return (named.equals(file) ? "" : "cp " + quote(file) + " " + named + " && ")
                + "osmium export -f geojsonseq -u type_id " + quote(named)
                + " | gptree build - --id id -o converted.gpt";
    }

    private static String pathOf(String input) {
        String lower = input.toLowerCase(Locale.ROOT);
        if (new File(input).exists()) {
            return lower.endsWith(".gz") ? "/vsigzip/" + input : input.startsWith("-") ? "./" + input : input;
        }
        return lower.contains(".zip/") ? "/vsizip/" + input : "FILE";
    }

    /** For a POSIX shell. */
    private static String quote(String word) {
        return word.matches("[\\w./+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
