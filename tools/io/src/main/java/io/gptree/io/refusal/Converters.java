package io.gptree.io.refusal;

import java.io.File;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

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

    /** Why a path names no file. A URL has lost one of its two slashes by then. */
    public static String whyMissing(String path) {
        Matcher url =
                Pattern.compile("(?is)(https?|ftp|s3a?|gs|hdfs|file):/+(.+)").matcher(path);
        if (!url.matches()) {
            return "no such file";
        }
        String scheme = url.group(1).toLowerCase(Locale.ROOT).replace("s3a", "s3");
        String whole = quote(scheme + "://" + url.group(2));
        return "a URL, and gptree reads only local files; "
                + switch (scheme) {
                    case "file" -> "give the path " + quote("/" + url.group(2));
                    case "s3" -> "fetch it with `aws s3 cp " + whole + " .`";
                    case "gs" -> "fetch it with `gcloud storage cp " + whole + " .`";
                    case "hdfs" -> "fetch it with `hdfs dfs -get " + whole + "`";
                    default -> "fetch it with `curl -fLO " + whole + "`";
                };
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
