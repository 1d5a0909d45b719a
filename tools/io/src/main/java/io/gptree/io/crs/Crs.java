package io.gptree.io.crs;

import io.gptree.writer.CoordinateUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** A coordinate system as an input names it, with its meaning if that could be found. Immutable. */
public final class Crs {
    public static final Crs WGS_84 = new Crs("EPSG:4326", "EPSG:4326", Meaning.WGS_84);

    /** The first code in a URN, a URL or a sum such as EPSG:25832+7837, which is that of the horizontal part. */
    private static final Pattern CODE =
            Pattern.compile("(?i)(?:^|[:/])(EPSG|ESRI)(?:\\.xml#|[:/](?:[\\d.]*[:/])?)(\\d{1,9})(?:$|[,+&])");

    private static final Pattern OGC_CODE = Pattern.compile("(?i)(?:.*[:/])?CRS:?(84|83|27)h?");
    private static final Map<String, String> OGC_CODES =
            Map.of("84", "EPSG:4326", "83", "EPSG:4269", "27", "EPSG:4267");
    private static final Pattern WKT = Pattern.compile("\\w+\\s*[\\[(]");

    /** Each geometry of an input may name its system. */
    private static final Map<String, Crs> RECENT = new ConcurrentHashMap<>();

    private static final int MAX_RECENT = 256;
    private static final int MAX_LABEL = 80;

    private final String text;
    private final String label;
    private final @Nullable Meaning meaning;

    private Crs(String text, String label, @Nullable Meaning meaning) {
        this.text = text;
        this.label = label.length() > MAX_LABEL ? label.substring(0, MAX_LABEL) + "..." : label;
        this.meaning = meaning;
    }

    /** From a code, a URN or URL, WKT or PROJJSON. Any other text names a system that is the same only as itself. */
    public static Crs of(String name) {
        if (RECENT.size() > MAX_RECENT) {
            RECENT.clear();
        }
        return RECENT.computeIfAbsent(name.strip(), Crs::parse);
    }

    /** From a code and the definition that stands beside it, either of which may be missing. Null if neither says anything. */
    public static @Nullable Crs of(@Nullable String code, @Nullable String definition) {
        Crs coded = code == null ? null : of(code);
        if (definition == null || !isDefinition(definition.strip()) || (coded != null && coded.isKnown())) {
            return coded;
        }
        Crs defined = of(definition);
        // GDAL must put something where a layer has no system.
        return Names.of(defined.label).startsWith("undefined")
                ? null
                : defined.isKnown() || coded == null ? defined : coded;
    }

    /** The system that a geometry names for itself, if it does. */
    public static @Nullable Crs of(Geometry geometry) {
        return geometry.getUserData() instanceof Crs own
                ? own
                : geometry.getSRID() > 0 ? of("EPSG:" + geometry.getSRID()) : null;
    }

    private static boolean isDefinition(String text) {
        return text.startsWith("{") || WKT.matcher(text).lookingAt();
    }

    private static Crs parse(String text) {
        if (isDefinition(text)) {
            try {
                return ofDefinition(text);
            } catch (IllegalArgumentException malformed) {
                return new Crs(text, text, null);
            }
        }
        Matcher ogc = OGC_CODE.matcher(text);
        Matcher code = CODE.matcher(text);
        if (ogc.matches()) {
            return ofCode(Objects.requireNonNull(OGC_CODES.get(ogc.group(1))));
        }
        if (text.matches("\\d{4,6}")) {
            return ofCode("EPSG:" + text);
        }
        return code.find()
                ? ofCode(code.group(1).toUpperCase(Locale.ROOT) + ":" + code.group(2))
                : new Crs(text, text, null);
    }

    private static Crs ofCode(String code) {
        if (code.equals(WGS_84.text)) {
            return WGS_84;
        }
        Registry.Registered found = Registry.system(code);
        return found == null
                ? new Crs(code, code, null)
                : new Crs(code, code + " (" + found.name() + ")", found.meaning());
    }

    /** What a definition says counts for more than a code at its end, which may have outlived an edit. */
    private static Crs ofDefinition(String text) {
        boolean json = text.startsWith("{");
        // Esri writes a vertical system after the horizontal one, with nothing round them.
        WktNode root =
                json ? ProjJson.parse(text) : WktNode.parse(text.replaceFirst("(?s)\\]\\s*,\\s*VERTCS\\[.*", "]"));
        WktNode horizontal = Definitions.horizontal(root);
        String code = Definitions.code(horizontal);
        Crs coded = code.isEmpty() ? null : parse(code);
        if (coded != null && horizontal.is("ENGCRS") && json) {
            return coded;
        }
        Meaning meaning = Definitions.read(root);
        if (meaning != null && meaning.isSameAs(Meaning.WGS_84)) {
            return WGS_84;
        }
        Crs defined = new Crs(text, horizontal.name().isEmpty() ? text : horizontal.name(), meaning);
        return coded != null && coded.isSameAs(defined)
                ? new Crs(json ? coded.text : text, coded.label, meaning)
                : defined;
    }

    /** What an index records: enough to make this again. */
    public String text() {
        return text;
    }

    /** For messages. */
    public String label() {
        return label;
    }

    public boolean isKnown() {
        return meaning != null;
    }

    /** Whether its definition puts the latitude or the northing first. Geometries here never do. */
    public boolean isNorthFirst() {
        List<Registry.Axis> axes = Registry.axes(text);
        return !axes.isEmpty() && axes.get(0).name().matches("(?i).*(latitude|northing)");
    }

    /** Whether its coordinates, read as WGS 84's, are off by no more than a metre or two. */
    public boolean passesForWgs84() {
        if (meaning == null || unit() != CoordinateUnit.DEGREES || meaning.primeMeridian() != 0) {
            return false;
        }
        Datum datum = meaning.datum();
        return datum.needsNoShift()
                || (datum.hasEllipsoidOf(Datum.WGS_84)
                        && datum.shifts().stream().anyMatch(DatumShift::movesNothing));
    }

    public CoordinateUnit unit() {
        return meaning == null ? CoordinateUnit.OTHER : meaning.coordinateUnit();
    }

    /** Whether the same coordinates are the same place in both. */
    public boolean isSameAs(Crs other) {
        return meaning == null || other.meaning == null ? text.equals(other.text) : meaning.isSameAs(other.meaning);
    }

    @Nullable
    Meaning meaning() {
        return meaning;
    }
}
