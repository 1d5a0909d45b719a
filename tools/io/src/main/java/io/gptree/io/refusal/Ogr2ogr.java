package io.gptree.io.refusal;

import java.io.File;
import java.util.Locale;

/** The command of GDAL's that turns an input into one that can be read. */
public final class Ogr2ogr {
    private Ogr2ogr() {}

    /** To a GeoPackage, with any arcs straightened. */
    public static String toGeoPackage(String input) {
        return "ogr2ogr -nlt CONVERT_TO_LINEAR converted.gpkg " + quote(pathOf(input));
    }

    public static String toTable(String input) {
        return "ogr2ogr converted.csv " + quote(pathOf(input));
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
