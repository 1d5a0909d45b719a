package io.gptree.io.crs;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parameters of projections, each with the names that EPSG, GDAL and Esri have for it. */
enum Parameter {
    LAT_0(
            Kind.ANGLE,
            "latitudeoforigin latitudeofcenter latitudeofnaturalorigin latitudeoffalseorigin latitudeofprojectioncentre"),
    LON_0(
            Kind.ANGLE,
            "centralmeridian longitudeofcenter longitudeoforigin longitudeofnaturalorigin longitudeoffalseorigin longitudeofprojectioncentre"),
    LAT_1(
            Kind.ANGLE,
            "standardparallel1 pseudostandardparallel1 latitudeof1ststandardparallel latitudeofstandardparallel latitudeofpseudostandardparallel"),
    LAT_2(Kind.ANGLE, "standardparallel2 latitudeof2ndstandardparallel"),
    ALPHA(Kind.ANGLE, "azimuth azimuthofinitialline azimuthatprojectioncentre colatitudeofconeaxis"),
    GAMMA(Kind.ANGLE, "rectifiedgridangle xyplanerotation anglefromrectifiedtoskewgrid"),
    K(
            Kind.RATIO,
            "scalefactor scalefactoratnaturalorigin scalefactoroninitialline scalefactoratprojectioncentre scalefactoronpseudostandardparallel ellipsoidscalingfactor"),
    X_0(Kind.LENGTH, "falseeasting eastingatfalseorigin eastingatprojectioncentre"),
    Y_0(Kind.LENGTH, "falsenorthing northingatfalseorigin northingatprojectioncentre"),
    H_0(Kind.LENGTH, "height projectionplaneoriginheight");

    enum Kind {
        ANGLE("degree", 1e-7),
        LENGTH("metre", 0.01),
        RATIO("unity", 1e-9);

        final String unit;

        /** About a centimetre on the ground, which is above what the usual rounding loses. */
        final double tolerance;

        Kind(String unit, double tolerance) {
            this.unit = unit;
            this.tolerance = tolerance;
        }
    }

    final Kind kind;
    private final String names;

    Parameter(Kind kind, String names) {
        this.kind = kind;
        this.names = ' ' + names + ' ' + Names.of(name()) + ' ';
    }

    static @Nullable Parameter named(String key) {
        return Stream.of(values())
                .filter(parameter -> parameter.names.contains(' ' + key + ' '))
                .findFirst()
                .orElse(null);
    }

    double byDefault() {
        return kind == Kind.RATIO ? 1 : 0;
    }

    boolean isSame(double a, double b) {
        return Math.abs(kind == Kind.ANGLE ? Math.IEEEremainder(a - b, 360) : a - b) <= kind.tolerance;
    }
}
