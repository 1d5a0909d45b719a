package io.gptree.io.crs;

import static io.gptree.io.crs.Parameter.ALPHA;
import static io.gptree.io.crs.Parameter.GAMMA;
import static io.gptree.io.crs.Parameter.K;
import static io.gptree.io.crs.Parameter.LAT_0;
import static io.gptree.io.crs.Parameter.LAT_1;
import static io.gptree.io.crs.Parameter.LAT_2;

import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A projection in canonical form: of the ways to write the same one, all give the same values here. */
final class Projection {
    final String name;
    final Method method;

    /** Whether an axis runs west, as in South Africa and in the old Czech grid. */
    final boolean westward;

    private final Map<Parameter, Double> values = new EnumMap<>(Parameter.class);
    private final Map<String, Double> unknown = new TreeMap<>();

    /** The parameters are by any of their names, in degrees and metres. */
    Projection(String methodName, Map<String, Double> parameters, boolean hasWestAxis, Datum datum) {
        parameters.forEach((key, value) -> {
            Parameter parameter = Parameter.named(Names.of(key));
            if (parameter != null) {
                values.put(parameter, value);
            } else if (value != 0) {
                unknown.put(Names.of(key), value);
            }
        });
        name = methodName;
        Method named = Method.named(Names.of(name));
        // Esri turns a map upside down by a negative scale.
        method = named == Method.TRANSVERSE_MERCATOR && get(K) < 0 ? Method.TRANSVERSE_MERCATOR_SOUTH : named;
        westward = switch (method) {
            case KROVAK -> hasWestAxis || unknown.getOrDefault("xscale", 0.0) > 0;
            case TRANSVERSE_MERCATOR_SOUTH -> true;
            default -> hasWestAxis || Names.of(name).matches(".*(west|south)orientated");
        };
        canonicalise(datum.eccentricity());
    }

    private void canonicalise(double eccentricity) {
        switch (method) {
            case TRANSVERSE_MERCATOR_SOUTH -> values.put(K, Math.abs(get(K)));
            case LAMBERT_CONIC, ALBERS -> {
                double first = values.getOrDefault(LAT_1, get(LAT_0));
                double second = values.getOrDefault(LAT_2, first);
                values.put(LAT_1, Math.min(first, second));
                values.put(LAT_2, Math.max(first, second));
            }
            case MERCATOR -> {
                values.put(K, get(K) * radiusOfParallel(get(LAT_1), eccentricity));
                values.remove(LAT_1);
            }
            case STEREOGRAPHIC -> canonicalisePolar(eccentricity);
            case HOTINE_FROM_CENTRE, HOTINE_FROM_EQUATOR -> values.putIfAbsent(GAMMA, get(ALPHA));
            case CYLINDRICAL_EQUAL_AREA ->
                values.putIfAbsent(LAT_1, Names.of(name).equals("behrmann") ? 30.0 : 0.0);
            case KROVAK -> {
                values.remove(GAMMA);
                unknown.keySet().removeAll(Set.of("xscale", "yscale"));
            }
            default -> {}
        }
    }

    /** A parallel of true scale becomes the scale at the pole. */
    private void canonicalisePolar(double e) {
        if (Names.of(name).equals("polarstereographic") && !values.containsKey(LAT_1) && Math.abs(get(LAT_0)) < 90) {
            values.put(LAT_1, get(LAT_0));
        }
        Double parallel = values.remove(LAT_1);
        if (parallel != null) {
            values.put(LAT_0, Math.copySign(90, parallel));
        }
        if (parallel != null && Math.abs(parallel) < 90) {
            double latitude = Math.toRadians(Math.abs(parallel));
            double sine = e * Math.sin(latitude);
            double colatitude = Math.tan(Math.PI / 4 - latitude / 2) * Math.pow((1 + sine) / (1 - sine), e / 2);
            values.put(
                    K,
                    radiusOfParallel(parallel, e)
                            * Math.sqrt(Math.pow(1 + e, 1 + e) * Math.pow(1 - e, 1 - e))
                            / (2 * colatitude));
        }
    }

    private static double radiusOfParallel(double degrees, double e) {
        double latitude = Math.toRadians(degrees);
        return Math.cos(latitude) / Math.sqrt(1 - Math.pow(e * Math.sin(latitude), 2));
    }

    double get(Parameter parameter) {
        return values.getOrDefault(parameter, parameter.byDefault());
    }

    /** Whether all that it says is understood. */
    boolean isPlain() {
        return unknown.isEmpty()
                && (!westward || method == Method.KROVAK || method == Method.TRANSVERSE_MERCATOR_SOUTH);
    }

    boolean hasOnlyDefaults() {
        return isPlain()
                && Stream.of(Parameter.values()).allMatch(parameter -> get(parameter) == parameter.byDefault());
    }

    boolean isSameAs(Projection other) {
        return method == other.method
                && (method != Method.OTHER || Names.of(name).equals(Names.of(other.name)))
                && westward == other.westward
                && unknown.equals(other.unknown)
                && Stream.of(Parameter.values())
                        .allMatch(parameter -> parameter.isSame(get(parameter), other.get(parameter)));
    }
}
