package io.gptree.io.crs;

import static io.gptree.io.crs.Parameter.ALPHA;
import static io.gptree.io.crs.Parameter.GAMMA;
import static io.gptree.io.crs.Parameter.K;
import static io.gptree.io.crs.Parameter.LAT_0;
import static io.gptree.io.crs.Parameter.LAT_1;
import static io.gptree.io.crs.Parameter.LAT_2;
import static io.gptree.io.crs.Parameter.LON_0;
import static io.gptree.io.crs.Parameter.X_0;
import static io.gptree.io.crs.Parameter.Y_0;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.ProjCoordinate;

/** Between a system's coordinates and degrees from Greenwich on its datum. Serves one thread, as proj4j's projections do. */
final class Projector {
    /** Hotine's formulas wrap round beyond this many degrees from their centre, in any direction. */
    private static final double OBLIQUE_REACH = 50;

    static final double CASSINI_REACH = 2.5;

    private final Meaning system;
    private final org.locationtech.proj4j.proj.@Nullable Projection formulas;
    private final ProjCoordinate result = new ProjCoordinate();

    /** Where the formulas put the origin, if that is not at 0, 0. */
    private final ProjCoordinate origin = new ProjCoordinate(0, 0);

    private final double meridian;
    private final double parallel;

    /** How many degrees from the central meridian the formulas hold. */
    private final double reach;

    private final double falseEasting;
    private final double falseNorthing;
    private final double sign;
    private final boolean southFirst;

    Projector(Meaning system) {
        Projection projection = system.projection();
        this.system = system;
        this.formulas = projection == null
                ? null
                : new CRSFactory()
                        .createFromParameters(null, describe(projection, system.datum()))
                        .getProjection();
        this.falseEasting = projection == null ? 0 : projection.get(X_0);
        this.falseNorthing = projection == null ? 0 : projection.get(Y_0);
        this.sign = projection != null && projection.westward ? -1 : 1;
        this.southFirst = projection != null && projection.westward && projection.method == Method.KROVAK;
        this.meridian = projection == null ? 0 : projection.get(LON_0);
        this.parallel = projection == null ? 0 : projection.get(LAT_0);
        this.reach = projection == null
                ? 180
                : switch (projection.method) {
                    case CASSINI -> CASSINI_REACH;
                    case HOTINE_FROM_CENTRE, HOTINE_FROM_EQUATOR -> OBLIQUE_REACH;
                    default -> 180;
                };
        if (formulas != null
                && projection != null
                && (projection.method == Method.HOTINE_FROM_CENTRE || projection.method == Method.NEW_ZEALAND)) {
            formulas.project(new ProjCoordinate(meridian, parallel), origin);
        }
    }

    /** The sinusoidal formulas are those for a sphere. */
    static boolean supports(Projection projection, Datum datum) {
        return !projection.method.proj.isEmpty()
                && projection.isPlain()
                && (projection.method != Method.SINUSOIDAL || datum.inverseFlattening() == 0);
    }

    private static String describe(Projection projection, Datum datum) {
        Method method = projection.method;
        boolean hotine = method == Method.HOTINE_FROM_CENTRE || method == Method.HOTINE_FROM_EQUATOR;
        // Hotine's formulas fail on a line that runs due east, which has its own.
        boolean swiss =
                method == Method.HOTINE_FROM_CENTRE && projection.get(ALPHA) == 90 && projection.get(GAMMA) == 90;
        String text = "+proj=" + (swiss ? "somerc" : method.proj)
                + " +a=" + datum.semiMajor()
                + " +b=" + (method == Method.WEB_MERCATOR ? datum.semiMajor() : datum.semiMinor())
                + " +lat_0=" + projection.get(LAT_0)
                + (hotine && !swiss ? " +lonc=" : " +lon_0=") + projection.get(LON_0)
                + " +k_0=" + projection.get(K);
        return text
                + switch (method) {
                    case LAMBERT_CONIC, ALBERS ->
                        " +lat_1=" + projection.get(LAT_1) + " +lat_2=" + projection.get(LAT_2);
                    case CYLINDRICAL_EQUAL_AREA, EQUIDISTANT_CYLINDRICAL -> " +lat_ts=" + projection.get(LAT_1);
                    case HOTINE_FROM_CENTRE, HOTINE_FROM_EQUATOR ->
                        swiss
                                ? ""
                                : " +alpha=" + projection.get(ALPHA) + " +gamma=" + projection.get(GAMMA) + " +no_uoff";
                    case STEREOGRAPHIC -> " +lat_ts=90";
                    default -> "";
                };
    }

    /** Into -180 to 180. */
    static double wrap(double degrees) {
        return degrees - 360 * Math.rint(degrees / 360);
    }

    void toDegrees(ProjCoordinate point) {
        double x = (southFirst ? point.y : point.x) * system.unit();
        double y = (southFirst ? point.x : point.y) * system.unit();
        point.setValue(sign * (x - falseEasting) + origin.x, sign * (y - falseNorthing) + origin.y);
        if (formulas != null) {
            formulas.inverseProject(point, result);
            if (Double.isNaN(result.y)) {
                findPole(formulas, point);
            }
            point.setValue(result.x, result.y);
        }
        point.x += system.primeMeridian();
    }

    /** Within centimetres of a pole, rounding can leave an inverse formula with the arc sine of more than 1. */
    private void findPole(org.locationtech.proj4j.proj.Projection forward, ProjCoordinate onMap) {
        for (double pole : new double[] {-90, 90}) {
            ProjCoordinate at = forward.project(new ProjCoordinate(meridian, pole), new ProjCoordinate());
            if (Math.hypot(at.x - onMap.x, at.y - onMap.y) < 1) {
                result.setValue(meridian, pole);
            }
        }
    }

    /** There proj4j's iteration gives up, and puts the point on the pole. */
    private void mollweideNearPole(ProjCoordinate point) {
        double wanted = Math.PI * Math.sin(Math.toRadians(Math.abs(point.y)));
        double angle = Math.PI / 2;
        for (double step = angle / 2; step > 1e-16 && Math.abs(point.y) < 90; step /= 2) {
            angle -= 2 * (angle - step) + Math.sin(2 * (angle - step)) > wanted ? step : 0;
        }
        double radius = Math.sqrt(2) * system.datum().semiMajor();
        double east = Math.abs(point.x - meridian) <= 180 ? point.x - meridian : wrap(point.x - meridian);
        result.setValue(radius * east / 90 * Math.cos(angle), Math.copySign(radius * Math.sin(angle), point.y));
    }

    void fromDegrees(ProjCoordinate point) {
        point.x -= system.primeMeridian();
        if (formulas != null) {
            point.x = wrap(point.x);
            boolean reached = Math.abs(wrap(point.x - meridian)) <= reach
                    && Math.abs(point.y - parallel) <= (reach == OBLIQUE_REACH ? reach : 180);
            formulas.project(point, result);
            if (Math.abs(point.y) > 88 && Objects.requireNonNull(system.projection()).method == Method.MOLLWEIDE) {
                mollweideNearPole(point);
            }
            point.setValue(reached ? result.x - origin.x : Double.NaN, result.y - origin.y);
        }
        double x = (sign * point.x + falseEasting) / system.unit();
        double y = (sign * point.y + falseNorthing) / system.unit();
        point.setValue(southFirst ? y : x, southFirst ? x : y);
    }
}
