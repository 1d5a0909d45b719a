package io.gptree.format.internal;

import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.internal.geometry.Parts;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.impl.CoordinateArraySequence;
import org.locationtech.jts.geom.impl.PackedCoordinateSequence;

/** Rebuilds a feature's JTS geometry. */
public final class GeometryLoader implements Features.Assembler<Geometry> {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    private static final LinearRing[] NO_HOLES = {};

    private final IndexFile file;

    /** Whether paths stay as arrays of doubles, which take half the memory of coordinate objects. */
    private final boolean packed;

    private GeometryLoader(IndexFile file, boolean packed) {
        this.file = file;
        this.packed = packed;
    }

    /** Whether a part is the first of its feature's, and so stands for the feature in the file's own order. */
    public static boolean isFirstPart(IndexFile file, int ordinal) {
        if (!file.parts.sharesId(ordinal)) {
            return true;
        }
        int[] first = {ordinal};
        file.features.anyPart(ordinal, part -> {
            first[0] = part;
            return true;
        });
        return first[0] == ordinal;
    }

    /** The feature that a part is of. */
    public static Geometry loadOwner(IndexFile file, int ordinal) {
        GeometryLoader loader = new GeometryLoader(file, true);
        return file.summary.hasCollections()
                ? file.features.assemble(file.features.rowOf(ordinal), loader)
                : loader.part(ordinal);
    }

    public static @Nullable Geometry load(IndexFile file, long row) {
        GeometryLoader loader = new GeometryLoader(file, false);
        if (file.features.isOwnPart(row)) {
            return loader.part((int) row);
        }
        return file.features.typeOf(row) == GeometryType.MISSING ? null : file.features.assemble(row, loader);
    }

    @Override
    public Geometry part(GeometryType type, int ordinal) {
        file.parts.requireKind(ordinal, type);
        return part(ordinal);
    }

    private Geometry part(int ordinal) {
        Parts parts = file.parts;
        if (!parts.hasAnyHole() || !parts.hasHoles(ordinal)) {
            int kind = parts.kind(ordinal);
            CoordinateSequence path = coordinates(parts.path(
                    ordinal, kind, parts.firstVertex(ordinal), parts.firstVertex(ordinal + 1), file.vertices));
            return kind == Parts.POINT
                    ? FACTORY.createPoint(path)
                    : kind == Parts.LINE
                            ? FACTORY.createLineString(path)
                            : FACTORY.createPolygon(FACTORY.createLinearRing(path), NO_HOLES);
        }
        parts.requireKind(ordinal, GeometryType.POLYGON);
        List<double[]> paths = parts.paths(ordinal, file.vertices);
        LinearRing[] holes = new LinearRing[paths.size() - 1];
        Arrays.setAll(holes, hole -> FACTORY.createLinearRing(coordinates(paths.get(hole + 1))));
        return FACTORY.createPolygon(FACTORY.createLinearRing(coordinates(paths.get(0))), holes);
    }

    @Override
    public Geometry empty(GeometryType type) {
        return FACTORY.createEmpty(Parts.kindOf(type));
    }

    @Override
    public Geometry collection(GeometryType type, List<Geometry> members) {
        return switch (type) {
            case MULTI_POINT -> FACTORY.createMultiPoint(members.toArray(new Point[0]));
            case MULTI_LINE_STRING -> FACTORY.createMultiLineString(members.toArray(new LineString[0]));
            case MULTI_POLYGON -> FACTORY.createMultiPolygon(members.toArray(new Polygon[0]));
            default -> FACTORY.createGeometryCollection(members.toArray(new Geometry[0]));
        };
    }

    private CoordinateSequence coordinates(double[] xy) {
        if (packed) {
            return new PackedCoordinateSequence.Double(xy, 2, 0);
        }
        Coordinate[] coordinates = new Coordinate[xy.length / 2];
        for (int i = 0; i < coordinates.length; i++) {
            coordinates[i] = new Coordinate(xy[2 * i], xy[2 * i + 1]);
        }
        // With no dimension given, JTS would look at every coordinate to find this one.
        return new CoordinateArraySequence(coordinates, 3, 0);
    }
}
