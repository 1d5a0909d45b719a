package io.gptree.io.crs;

import static io.gptree.io.crs.Parameter.ALPHA;
import static io.gptree.io.crs.Parameter.GAMMA;
import static io.gptree.io.crs.Parameter.H_0;
import static io.gptree.io.crs.Parameter.K;
import static io.gptree.io.crs.Parameter.LAT_0;
import static io.gptree.io.crs.Parameter.LAT_1;
import static io.gptree.io.crs.Parameter.LAT_2;
import static io.gptree.io.crs.Parameter.LON_0;
import static io.gptree.io.crs.Parameter.X_0;
import static io.gptree.io.crs.Parameter.Y_0;
import static io.gptree.io.text.Json.object;

import io.gptree.io.text.Values;
import io.gptree.writer.CoordinateUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A system as PROJJSON, which is the one form that GeoParquet allows. */
public final class ProjJsonWriter {
    private static final Wording NATURAL = new Wording("natural origin", "Scale factor at natural origin", false);
    private static final Wording CONIC = new Wording("false origin", "Ellipsoid scaling factor", true);
    private static final Wording OBLIQUE = new Wording("projection centre", "Scale factor on initial line", false);
    private static final Wording CENTRED = new Wording(OBLIQUE.origin, OBLIQUE.scale, true);
    private static final Wording KROVAK =
            new Wording(OBLIQUE.origin, "Scale factor on pseudo standard parallel", false);

    private static final Registry.Axis LATITUDE = new Registry.Axis("Geodetic latitude", "Lat", "north", Double.NaN);
    private static final Registry.Axis LONGITUDE = new Registry.Axis("Geodetic longitude", "Lon", "east", Double.NaN);
    private static final Registry.Axis EASTING = new Registry.Axis("Easting", "E", "east", Double.NaN);
    private static final Registry.Axis NORTHING = new Registry.Axis("Northing", "N", "north", Double.NaN);
    private static final Registry.Axis WESTING = new Registry.Axis("Westing", "Y", "west", Double.NaN);
    private static final Registry.Axis SOUTHING = new Registry.Axis("Southing", "X", "south", Double.NaN);

    /** What EPSG calls the parameters of a family of methods. Some name their false easting and northing after their origin. */
    private record Wording(String origin, String scale, boolean namesOffsets) {
        String nameOf(Parameter parameter) {
            return switch (parameter) {
                case LAT_0 -> "Latitude of " + origin;
                case LON_0 -> "Longitude of " + (equals(KROVAK) ? "origin" : origin);
                case LAT_1 -> "Latitude of " + (equals(KROVAK) ? "pseudo" : "1st") + " standard parallel";
                case LAT_2 -> "Latitude of 2nd standard parallel";
                case ALPHA -> equals(KROVAK) ? "Co-latitude of cone axis" : "Azimuth of initial line";
                case GAMMA -> "Angle from Rectified to Skew Grid";
                case K -> scale;
                case X_0 -> namesOffsets ? "Easting at " + origin : "False easting";
                case Y_0 -> namesOffsets ? "Northing at " + origin : "False northing";
                case H_0 -> "Projection plane origin height";
            };
        }
    }

    /** A method by EPSG's name, with the parameters that it takes beside its central meridian and false origin. */
    private record Form(String name, Wording wording, Set<Parameter> parameters) {
        Form(String name, Wording wording, Parameter... parameters) {
            this(name, wording, EnumSet.of(LON_0, X_0, Y_0));
            Collections.addAll(this.parameters, parameters);
        }
    }

    private ProjJsonWriter() {}

    /** As maps and lists. Null if the system is not known well enough. */
    public static @Nullable Map<String, Object> describe(Crs crs) {
        Meaning meaning = crs.meaning();
        Projection projection = meaning == null ? null : meaning.projection();
        Form form = projection == null ? null : formOf(projection);
        if (meaning == null || (projection != null && (form == null || !projection.isPlain()))) {
            return null;
        }
        Matcher code = Pattern.compile("(EPSG|ESRI):\\d{1,9}\\b").matcher(crs.label());
        Registry.Registered coded = code.lookingAt() ? Registry.system(code.group()) : null;
        Registry.Registered horizontal = coded == null ? null : Registry.system(coded.horizontalCode());
        String name = horizontal == null ? crs.label() : horizontal.name();
        String own = horizontal == null ? null : horizontal.horizontalCode();
        Map<String, Object> system = projection == null || form == null
                ? geographic(name, meaning, meaning.unit(), own)
                : projected(name, meaning, projection, form, own);
        Datum datum = meaning.datum();
        return datum.isRegistered() || datum.shifts().isEmpty()
                ? system
                : bound(system, datum.shifts().get(0));
    }

    private static Map<String, Object> geographic(String name, Meaning meaning, double degrees, @Nullable String code) {
        Datum datum = meaning.datum();
        Object unit = degrees == 1
                ? "degree"
                : unit("AngularUnit", degrees == 0.9 ? "grad" : "unknown", Math.toRadians(degrees));
        Object ellipsoid = datum.inverseFlattening() == 0
                ? object("name", "unknown", "radius", datum.semiMajor())
                : object(
                        "name",
                        "unknown",
                        "semi_major_axis",
                        datum.semiMajor(),
                        "inverse_flattening",
                        datum.inverseFlattening());
        String datumName = datum.isWgs84() ? "World Geodetic System 1984" : datum.name();
        Map<String, Object> frame = object("type", "GeodeticReferenceFrame", "name", datumName, "ellipsoid", ellipsoid);
        // Our table knows such a datum by its twin that counts from Greenwich, and PROJ would take that name at its
        // word.
        boolean isOfTwin = meaning.primeMeridian() != 0 && datum.key().startsWith("EPSG:") && !datumName.endsWith(")");
        String meridian = Objects.requireNonNullElse(Registry.meridianName(meaning.primeMeridian()), "unknown");
        if (meaning.primeMeridian() != 0) {
            frame.put("prime_meridian", object("name", meridian, "longitude", meaning.primeMeridian()));
        }
        if (isOfTwin) {
            frame.put("name", datumName + " (" + meridian + ")");
        } else if (datum.isRegistered()) {
            frame.put("id", id(datum.key()));
        }
        return system(
                object("type", "GeographicCRS", "name", name, "datum", frame),
                code,
                List.of(LATITUDE, LONGITUDE),
                unit);
    }

    private static Map<String, Object> projected(
            String name, Meaning meaning, Projection projection, Form form, @Nullable String code) {
        Object unit = meaning.unit() == 1
                ? "metre"
                : unit(
                        "LinearUnit",
                        meaning.coordinateUnit() == CoordinateUnit.US_SURVEY_FEET
                                ? "US survey foot"
                                : meaning.coordinateUnit() == CoordinateUnit.FEET ? "foot" : "unknown",
                        meaning.unit());
        List<Object> parameters = form.parameters.stream()
                .<Object>map(parameter -> object(
                        "name",
                        form.wording.nameOf(parameter),
                        "value",
                        projection.get(parameter),
                        "unit",
                        parameter.kind.unit))
                .toList();
        List<Registry.Axis> usual = !projection.westward
                ? List.of(EASTING, NORTHING)
                : projection.method == Method.KROVAK ? List.of(SOUTHING, WESTING) : List.of(WESTING, SOUTHING);
        Registry.Registered base = code == null ? null : Registry.base(code);
        Object start = base == null
                ? geographic(meaning.datum().name(), meaning, 1, null)
                : geographic(base.name(), meaning, base.meaning().unit(), base.horizontalCode());
        Object conversion = object("name", "unknown", "method", object("name", form.name), "parameters", parameters);
        return system(
                object("type", "ProjectedCRS", "name", name, "base_crs", start, "conversion", conversion),
                code,
                usual,
                unit);
    }

    private static @Nullable Form formOf(Projection projection) {
        boolean oneParallel =
                projection.get(LAT_1) == projection.get(LAT_0) && projection.get(LAT_2) == projection.get(LAT_0);
        return switch (projection.method) {
            case TRANSVERSE_MERCATOR -> new Form("Transverse Mercator", NATURAL, LAT_0, K);
            case TRANSVERSE_MERCATOR_SOUTH -> new Form("Transverse Mercator (South Orientated)", NATURAL, LAT_0, K);
            case LAMBERT_CONIC ->
                oneParallel
                        ? new Form("Lambert Conic Conformal (1SP)", NATURAL, LAT_0, K)
                        : projection.get(K) == 1
                                ? new Form("Lambert Conic Conformal (2SP)", CONIC, LAT_0, LAT_1, LAT_2)
                                : new Form("Lambert Conic Conformal (2SP Michigan)", CONIC, LAT_0, LAT_1, LAT_2, K);
            case ALBERS -> new Form("Albers Equal Area", CONIC, LAT_0, LAT_1, LAT_2);
            case LAMBERT_AZIMUTHAL -> new Form("Lambert Azimuthal Equal Area", NATURAL, LAT_0);
            case MERCATOR -> new Form("Mercator (variant A)", NATURAL, LAT_0, K);
            case WEB_MERCATOR -> new Form("Popular Visualisation Pseudo Mercator", NATURAL, LAT_0);
            case STEREOGRAPHIC ->
                new Form(
                        Math.abs(projection.get(LAT_0)) == 90 ? "Polar Stereographic (variant A)" : "Stereographic",
                        NATURAL,
                        LAT_0,
                        K);
            case DOUBLE_STEREOGRAPHIC -> new Form("Oblique Stereographic", NATURAL, LAT_0, K);
            case HOTINE_FROM_EQUATOR ->
                new Form("Hotine Oblique Mercator (variant A)", OBLIQUE, LAT_0, K, ALPHA, GAMMA);
            case HOTINE_FROM_CENTRE -> new Form("Hotine Oblique Mercator (variant B)", CENTRED, LAT_0, K, ALPHA, GAMMA);
            case CASSINI -> new Form("Cassini-Soldner", NATURAL, LAT_0);
            case KROVAK ->
                new Form(projection.westward ? "Krovak" : "Krovak (North Orientated)", KROVAK, LAT_0, LAT_1, K, ALPHA);
            case POLYCONIC -> new Form("American Polyconic", NATURAL, LAT_0);
            case NEW_ZEALAND -> new Form("New Zealand Map Grid", NATURAL, LAT_0);
            case CYLINDRICAL_EQUAL_AREA -> new Form("Lambert Cylindrical Equal Area", NATURAL, LAT_1);
            case EQUIDISTANT_CYLINDRICAL -> new Form("Equidistant Cylindrical", NATURAL, LAT_0, LAT_1);
            case COLOMBIA_URBAN -> new Form("Colombia Urban", NATURAL, LAT_0, H_0);
            case AZIMUTHAL_EQUIDISTANT -> new Form("Modified Azimuthal Equidistant", NATURAL, LAT_0);
            default ->
                Names.of(projection.name).matches("mollweide|sinusoidal|robinson|equalearth")
                        ? new Form(projection.name.replace('_', ' '), NATURAL)
                        : null;
        };
    }

    /** A datum that no registry has is told by its way to WGS 84. */
    private static Map<String, Object> bound(Map<String, Object> system, DatumShift shift) {
        Object radian = unit("AngularUnit", "radian", 1);
        List<Object> parameters = new ArrayList<>();
        double[] values = {
            shift.move().x(),
            shift.move().y(),
            shift.move().z(),
            shift.turn().x(),
            shift.turn().y(),
            shift.turn().z()
        };
        for (int i = 0; i < values.length; i++) {
            String name = "XYZ".charAt(i % 3) + (i < 3 ? "-axis translation" : "-axis rotation");
            parameters.add(
                    object("name", name, "value", values[i], "unit", i < 3 ? "metre" : radian, "id", epsg(8605 + i)));
        }
        parameters.add(
                object("name", "Scale difference", "value", shift.scale() - 1, "unit", "unity", "id", epsg(8611)));
        return object(
                "type",
                "BoundCRS",
                "source_crs",
                system,
                "target_crs",
                geographic("WGS 84", Meaning.WGS_84, 1, "EPSG:4326"),
                "transformation",
                object(
                        "name",
                        "unknown",
                        "method",
                        object("name", "Position Vector transformation (geog2D domain)", "id", epsg(9606)),
                        "parameters",
                        parameters));
    }

    private static Object epsg(long code) {
        return id("EPSG:" + code);
    }

    private static Object id(String code) {
        String[] parts = code.split(":", 2);
        return object("authority", parts[0], "code", Values.integer(parts[1]));
    }

    /** Completes a system with its code and its own axes or, if it has no code, the usual ones. */
    private static Map<String, Object> system(
            Map<String, Object> system, @Nullable String code, List<Registry.Axis> usual, Object unit) {
        List<Registry.Axis> own = code == null ? List.of() : Registry.axes(code);
        List<Object> described = new ArrayList<>();
        for (Registry.Axis axis : own.isEmpty() ? usual : own) {
            Map<String, Object> one =
                    object("name", axis.name(), "abbreviation", axis.abbreviation(), "direction", axis.direction());
            if (!Double.isNaN(axis.meridian())) {
                one.put("meridian", object("longitude", axis.meridian()));
            }
            one.put("unit", axis.direction().equals("up") ? "metre" : unit);
            described.add(one);
        }
        system.put(
                "coordinate_system",
                object("subtype", system.containsKey("datum") ? "ellipsoidal" : "Cartesian", "axis", described));
        if (code != null) {
            system.put("id", id(code));
        }
        return system;
    }

    private static Object unit(String type, String name, double size) {
        return object("type", type, "name", name, "conversion_factor", size);
    }
}
