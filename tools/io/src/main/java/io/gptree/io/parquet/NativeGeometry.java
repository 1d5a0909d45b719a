package io.gptree.io.parquet;

import io.gptree.io.geometry.Geometries;
import io.gptree.io.geometry.GeometryType;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** GeoParquet's native encodings, which are lists within lists of x and y. Their levels tell where each list ends. */
final class NativeGeometry {
    private final GeometryType type;
    private final ColumnReader xs;
    private final ColumnReader ys;
    private final boolean hasZOrM;

    /** The least definition level at which there is a geometry, and then a member of the list at each depth. */
    private final int[] defined;

    /** Throws {@link IllegalArgumentException} if the column is not laid out as the encoding says. */
    NativeGeometry(MessageType schema, int field, String encoding, ParquetFile.Rows rows) {
        List<ColumnDescriptor> leaves = schema.getColumns().stream()
                .filter(leaf -> leaf.getPath()[0].equals(schema.getFieldName(field)))
                .toList();
        this.type = GeometryType.ofName(encoding);
        int depth =
                switch (type) {
                    case POINT -> 0;
                    case LINE_STRING, MULTI_POINT -> 1;
                    case POLYGON, MULTI_LINE_STRING -> 2;
                    case MULTI_POLYGON -> 3;
                    default -> -1;
                };
        ColumnDescriptor x = axis(leaves, "x", depth, encoding);
        this.xs = rows.reader(x);
        this.ys = rows.reader(axis(leaves, "y", depth, encoding));
        this.hasZOrM = leaves.size() > 2;
        this.defined = new int[depth + 1];
        for (int steps = x.getPath().length; steps >= 1; steps--) {
            String[] path = Arrays.copyOf(x.getPath(), steps);
            defined[schema.getMaxRepetitionLevel(path)] = schema.getMaxDefinitionLevel(path);
        }
    }

    private static ColumnDescriptor axis(List<ColumnDescriptor> leaves, String name, int depth, String encoding) {
        return leaves.stream()
                .filter(leaf -> leaf.getPrimitiveType().getName().equals(name)
                        && leaf.getPrimitiveType().getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.DOUBLE
                        && leaf.getMaxRepetitionLevel() == depth)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("its geometry is not laid out as the encoding "
                        + BadRecordException.quote(encoding) + " says"));
    }

    /** Reads the next row. What could be wrong with just that row is left to the supplier. */
    Supplier<? extends @Nullable Geometry> read(Budget budget) {
        if (xs.getCurrentDefinitionLevel() < defined[0]) {
            step();
            return () -> null;
        }
        return switch (type) {
            case POINT -> {
                boolean empty = Double.isNaN(coordinate(xs)) && Double.isNaN(coordinate(ys));
                Geometries.PathBuilder path = vertex(new Geometries.PathBuilder(1), budget);
                yield (empty ? new Geometries.PathBuilder(0) : path)::point;
            }
            case LINE_STRING -> path(1, budget)::line;
            case MULTI_POINT -> path(1, budget)::multiPoint;
            case POLYGON -> polygon(1, budget);
            case MULTI_POLYGON -> collection(budget, () -> polygon(2, budget));
            default -> collection(budget, () -> path(2, budget)::line);
        };
    }

    private Supplier<Geometry> collection(Budget budget, Supplier<Supplier<Geometry>> readMember) {
        List<Supplier<Geometry>> members = new ArrayList<>();
        list(1, budget, () -> members.add(readMember.get()));
        return () ->
                Geometries.collection(type, members.stream().map(Supplier::get).toList());
    }

    private Supplier<Geometry> polygon(int depth, Budget budget) {
        List<Geometries.PathBuilder> rings = new ArrayList<>();
        list(depth, budget, () -> rings.add(path(depth + 1, budget)));
        return () -> Geometries.polygon(
                rings.stream().map(Geometries.PathBuilder::ring).toList());
    }

    private Geometries.PathBuilder path(int depth, Budget budget) {
        Geometries.PathBuilder path = new Geometries.PathBuilder(5);
        list(depth, budget, () -> vertex(path, budget));
        return path;
    }

    private void list(int depth, Budget budget, Runnable member) {
        budget.addMember();
        if (xs.getCurrentDefinitionLevel() < defined[depth]) {
            step();
            return;
        }
        do {
            member.run();
        } while (xs.getCurrentRepetitionLevel() == depth);
    }

    private Geometries.PathBuilder vertex(Geometries.PathBuilder path, Budget budget) {
        budget.addVertex();
        path.add(coordinate(xs), coordinate(ys), hasZOrM);
        step();
        return path;
    }

    private static double coordinate(ColumnReader axis) {
        return RowGroupReader.hasValue(axis) ? axis.getDouble() : Double.NaN;
    }

    private void step() {
        xs.consume();
        ys.consume();
    }
}
