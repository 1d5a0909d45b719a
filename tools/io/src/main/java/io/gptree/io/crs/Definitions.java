package io.gptree.io.crs;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads what a definition means, in WKT 1 as GDAL and Esri write it, or in WKT 2. */
final class Definitions {
    private static final String[] GEOGRAPHIC = {
        "GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS"
    };
    private static final String[] PROJECTED = {"PROJCS", "PROJCRS", "PROJECTEDCRS"};
    private static final String[] UNITS = {"UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"};

    private Definitions() {}

    /** The node of the horizontal system, within any that add a height or a way to another datum. */
    static WktNode horizontal(WktNode node) {
        if (node.is("COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS")
                && !node.children().isEmpty()) {
            return horizontal(node.children().get(0));
        }
        return node;
    }

    /** As in EPSG:4326, or empty. */
    static String code(WktNode node) {
        WktNode id = node.find("AUTHORITY", "ID");
        return id == null || id.values().size() < 2
                ? ""
                : id.name().toUpperCase(Locale.ROOT) + ":" + id.values().get(1);
    }

    /** Null for a system of another kind, such as a building's own. Throws {@link IllegalArgumentException} if incomplete. */
    static @Nullable Meaning read(WktNode root) {
        WktNode node = horizontal(root);
        DatumShift bound = boundShift(root);
        if (node.is(PROJECTED)) {
            return projected(node, bound);
        }
        WktNode axes = node.find("CS");
        boolean plain = node.is(GEOGRAPHIC)
                && node.find("DERIVINGCONVERSION") == null
                && (axes == null || axes.name().equalsIgnoreCase("ellipsoidal"));
        return plain ? geographic(node, bound) : null;
    }

    private static Meaning geographic(WktNode node, @Nullable DatumShift bound) {
        WktNode meridian = node.find("PRIMEM", "PRIMEMERIDIAN");
        double unit = Math.toDegrees(unitOf(node, Math.PI / 180));
        // WKT 1 has the meridian in degrees, whatever the unit.
        double meridianUnit =
                meridian == null ? 0 : Math.toDegrees(unitOf(meridian, Math.toRadians(node.is("GEOGCS") ? 1 : unit)));
        return new Meaning(
                datum(node.require("DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF"), bound),
                meridian == null ? 0 : meridian.number(1) * meridianUnit,
                null,
                rounded(unit));
    }

    private static Meaning projected(WktNode node, @Nullable DatumShift bound) {
        Meaning base = geographic(node.require(GEOGRAPHIC), bound);
        double unit = unitOf(node, 1);
        WktNode conversion = Objects.requireNonNullElse(node.find("CONVERSION"), node);
        Map<String, Double> parameters = new HashMap<>();
        for (WktNode parameter : conversion.all("PARAMETER")) {
            Parameter known = Parameter.named(Names.of(parameter.name()));
            Parameter.Kind kind = known == null ? Parameter.Kind.RATIO : known.kind;
            double size =
                    switch (kind) {
                        case ANGLE -> rounded(Math.toDegrees(unitOf(parameter, Math.toRadians(base.unit()))));
                        case LENGTH -> unitOf(parameter, unit);
                        case RATIO -> known == null ? 1 : unitOf(parameter, 1);
                    };
            parameters.put(parameter.name(), parameter.number(1) * size);
        }
        boolean westward = node.all("AXIS").stream()
                .anyMatch(axis -> axis.values().stream().skip(1).anyMatch("west"::equalsIgnoreCase));
        String method = conversion.require("PROJECTION", "METHOD").name();
        boolean web = Method.named(Names.of(method)) == Method.MERCATOR && isOnWebSphere(node, base.datum());
        Datum datum = web ? Datum.WGS_84 : base.datum();
        return new Meaning(
                datum,
                base.primeMeridian(),
                new Projection(web ? "Popular Visualisation Pseudo Mercator" : method, parameters, westward, datum),
                unit);
    }

    /** WKT 1 has no name for Web Mercator. It is written as Mercator with a note, or on a sphere of WGS 84's radius. */
    private static boolean isOnWebSphere(WktNode node, Datum datum) {
        return (datum.semiMajor() == Datum.WGS_84.semiMajor() && datum.inverseFlattening() == 0)
                || node.all("EXTENSION").stream()
                        .flatMap(note -> note.values().stream())
                        .anyMatch(note -> note.contains("+a=6378137 +b=6378137") || note.contains("+R=6378137"));
    }

    private static Datum datum(WktNode node, @Nullable DatumShift bound) {
        WktNode ellipsoid = node.require("SPHEROID", "ELLIPSOID");
        WktNode toWgs84 = node.find("TOWGS84");
        DatumShift given = toWgs84 == null
                ? bound
                : DatumShift.everywhere(
                        IntStream.range(0, Math.min(7, toWgs84.values().size()))
                                .mapToDouble(toWgs84::number)
                                .toArray());
        Datum written = new Datum(
                Names.ofDatum(node.name()),
                node.name(),
                ellipsoid.number(1) * unitOf(ellipsoid, 1),
                ellipsoid.number(2),
                given == null ? List.of() : List.of(given));
        if (!(written.semiMinor() > 0 && written.semiMinor() <= written.semiMajor())) {
            throw new IllegalArgumentException("the ellipsoid has no shape");
        }
        Datum known = Registry.datum(code(node), node.name());
        if (known == null || !known.hasEllipsoidOf(written)) {
            return written;
        }
        return known.shifts().isEmpty() && !known.isWgs84()
                ? new Datum(known.key(), known.name(), known.semiMajor(), known.inverseFlattening(), written.shifts())
                : known;
    }

    /** The way to WGS 84 that WKT 2 puts round a system, with its values in the units of TOWGS84. */
    private static @Nullable DatumShift boundShift(WktNode root) {
        WktNode way = root.find("ABRIDGEDTRANSFORMATION");
        WktNode target = root.find("TARGETCRS");
        if (way == null
                || target == null
                || target.children().isEmpty()
                || !Names.of(target.children().get(0).name()).startsWith("wgs84")) {
            return null;
        }
        String method = Names.of(way.require("METHOD").name());
        if (!method.matches("(geocentrictranslations|positionvector|coordinateframe).*")) {
            return null;
        }
        double[] values = way.all("PARAMETER").stream()
                .limit(7)
                .mapToDouble(parameter -> parameter.number(1))
                .toArray();
        for (int i = 3; i < values.length; i++) {
            values[i] = i == 6 ? (values[i] - 1) * 1e6 : method.startsWith("coordinateframe") ? -values[i] : values[i];
        }
        return DatumShift.everywhere(values);
    }

    /** In metres or radians: the node's own unit, or that of its first axis. */
    private static double unitOf(WktNode node, double otherwise) {
        WktNode unit = node.find(UNITS);
        WktNode axis = node.find("AXIS");
        if (unit != null && unit.number(1) <= 0) {
            throw new IllegalArgumentException("a unit has no size");
        }
        return unit != null ? unit.number(1) : axis != null ? unitOf(axis, otherwise) : otherwise;
    }

    /** A degree is given in radians, to 15 digits or to 8, and is meant to be exactly one. */
    private static double rounded(double degrees) {
        double tenths = Math.rint(degrees * 10) / 10;
        return Math.abs(degrees - tenths) < 1e-6 && tenths > 0 ? tenths : degrees;
    }
}
