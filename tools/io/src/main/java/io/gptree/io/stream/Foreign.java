package io.gptree.io.stream;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.gptree.io.refusal.Converters;
import io.gptree.io.refusal.InputException;
import io.gptree.io.text.Json;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Formats that are not read, recognised so that the refusal can say what the input is and how to convert it. */
enum Foreign {
    KML("KML", "<(\\w+:)?kml\\b"),
    GPX("GPX", "<gpx\\b"),
    OSM_XML("OpenStreetMap XML", "<osm\\b"),
    GML("GML", "opengis\\.net/(gml|wfs)|<(\\w+:)?FeatureCollection\\b"),
    KMZ("KMZ", ""),
    OSM_PBF("OpenStreetMap PBF", ""),
    TOPOJSON("TopoJSON", ""),
    ESRI_JSON("Esri JSON", ""),
    MAPINFO("MapInfo", ""),
    GEODATABASE("an Esri File Geodatabase", ""),
    XLSX("an Excel workbook (xlsx)", ""),
    XLS("an old Excel workbook (xls), or another old Office file", ""),
    ODS("an OpenDocument spreadsheet", "");

    private static final String OTHER_XML = " is XML or HTML, of no kind that gptree reads";
    private static final Pattern MAPINFO_START = Pattern.compile("(?i)!table\\s|version\\s+\\d+\\s+charset\\s");
    private static final Pattern XML_START = Pattern.compile("<(\\?xml|!--|[\\w:]+(\\s+[\\w:]+\\s*=|>\\s*<))");

    private final String label;

    /** What marks it among the kinds of XML, or empty. */
    private final String markup;

    Foreign(String label, String markup) {
        this.label = label;
        this.markup = markup;
    }

    /** Throws if the first bytes, as Latin-1, are those of such a format. */
    static void refuseContent(String name, String start) throws InputException {
        // Whatever the encoding, the marks are ASCII.
        String text = start.replace("\0", "").replaceFirst("^[\\s\u00ef\u00bb\u00bf\u00fe\u00ff]+", "");
        Foreign format = null;
        if (start.startsWith("OSMHeader", 6)) {
            format = OSM_PBF;
        } else if (start.startsWith("\u00d0\u00cf\u0011\u00e0")) {
            format = XLS;
        } else if (MAPINFO_START.matcher(text).lookingAt()) {
            format = MAPINFO;
        } else if (text.startsWith("{")) {
            format = ofJson(text);
        } else if (XML_START.matcher(text).lookingAt()) {
            format = Stream.of(values())
                    .filter(each -> !each.markup.isEmpty()
                            && Pattern.compile(each.markup).matcher(text).find())
                    .findFirst()
                    .orElseThrow(() -> new InputException(name + OTHER_XML));
        } else if ((start.startsWith("ustar", 257) && start.indexOf('\0') >= 0)
                || start.startsWith("7z\u00bc\u00af")
                || start.startsWith("Rar!\u001a")) {
            throw new InputException(
                    name + " is an archive, but not a zip; unpack it, and give the file or the folder");
        }
        if (format != null) {
            throw format.refusal(name);
        }
    }

    /** Whether the first bytes are those of a known format that holds features. */
    static boolean isOne(String start) {
        try {
            refuseContent("", start);
            return false;
        } catch (InputException refusal) {
            return !String.valueOf(refusal.getMessage()).contains(OTHER_XML);
        }
    }

    /** Throws if the files of a folder or a zip, by their paths within it, make up such a format. */
    static void refuseMembers(String name, List<String> paths) throws InputException {
        for (String path : paths) {
            String lower = path.toLowerCase(Locale.ROOT);
            if (lower.endsWith(".gdbtable")) {
                throw GEODATABASE.refusal(
                        path.contains("/") ? name + "/" + path.substring(0, path.lastIndexOf('/')) : name);
            } else if (lower.endsWith(".mif")
                    || (lower.endsWith(".tab")
                            && paths.stream().anyMatch(lower.replaceFirst("tab$", "map")::equalsIgnoreCase))) {
                throw MAPINFO.refusal(name + "/" + path);
            } else if (lower.equals("xl/workbook.xml") || (lower.equals("content.xml") && paths.contains("mimetype"))) {
                throw (lower.startsWith("xl") ? XLSX : ODS).refusal(name);
            } else if (lower.endsWith(".kml")
                    && !name.toLowerCase(Locale.ROOT).endsWith(".zip")
                    && !new File(name).isDirectory()) {
                throw KMZ.refusal(name);
            }
        }
    }

    /** By the members of the outer object, and those of its features. */
    private static @Nullable Foreign ofJson(String text) {
        try (JsonParser parser = Json.FACTORY.createParser(text)) {
            boolean esri = false;
            for (JsonToken token = parser.nextToken();
                    token != null && !parser.getParsingContext().inRoot();
                    token = parser.nextToken()) {
                int depth = parser.getParsingContext().getNestingDepth();
                String key = token == JsonToken.FIELD_NAME ? parser.getText() : "";
                if (depth == 1 && key.equals("type")) {
                    return "Topology".equals(parser.nextTextValue()) ? TOPOJSON : null;
                } else if (depth == 1 && key.matches("arcs|objects")) {
                    return TOPOJSON;
                } else if (depth == 1
                        && key.equals("geometryType")
                        && String.valueOf(parser.nextTextValue()).startsWith("esri")) {
                    return ESRI_JSON;
                } else if (depth == 3
                        && "features"
                                .equals(parser.getParsingContext()
                                        .getParent()
                                        .getParent()
                                        .getCurrentName())) {
                    esri |= key.equals("attributes");
                    if (key.equals("type")) {
                        return null;
                    }
                } else if (depth == 2 && esri) {
                    return ESRI_JSON;
                }
            }
            return null;
        } catch (IOException cutOrBroken) {
            return null;
        }
    }

    private InputException refusal(String name) {
        String command = this == OSM_PBF
                ? Converters.fromOsm(name)
                : this == XLSX || this == XLS || this == ODS ? Converters.toTable(name) : Converters.toGeoPackage(name);
        return new InputException(
                name + " is " + label + ", which gptree does not read; convert it with `" + command + "`");
    }
}
