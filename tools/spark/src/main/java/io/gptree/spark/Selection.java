package io.gptree.spark;

import io.gptree.io.crs.Crs;
import io.gptree.io.index.StoredFields;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import java.io.Serializable;
import java.util.function.Function;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** The features of a shipped index that pass a filter, which travels as its text and is parsed once for each task. */
final class Selection implements Serializable {
    private static final long serialVersionUID = 1;

    private final ShippedFile file;
    private final @Nullable String where;
    private final GeometryReader reader;
    private transient @Nullable Filter filter;

    private Selection(ShippedFile file, @Nullable String where, GeometryReader reader) {
        this.file = file;
        this.where = where;
        this.reader = reader;
    }

    static Selection of(ShippedFile file) {
        return new Selection(file, null, readerFor(file.index(), false));
    }

    Selection lenient() {
        return new Selection(file, where, readerFor(index(), true));
    }

    /** Longitudes and latitudes with no known system are taken to be in WGS 84, as the command takes them. */
    private static GeometryReader readerFor(GpTree index, boolean lenient) {
        String crs =
                index.crs().filter(name -> Crs.of(name).isKnown()).orElse(index.isLonLat() ? Crs.WGS_84.text() : null);
        return GeometryReader.ofQueries(crs, lenient);
    }

    /** A function cannot see its row, so an error names the value, and the partition and file that it is in. */
    <T> @Nullable T read(@Nullable Object value, Function<Geometry, @Nullable T> use) {
        return reader.read(value, use, () -> {
            String source = InputFileBlockHolder.getInputFilePath().toString();
            return "a row of partition " + TaskContext.getPartitionId() + (source.isEmpty() ? "" : " of " + source);
        });
    }

    GpTree index() {
        return file.index();
    }

    /** Throws {@link IllegalArgumentException} here, on the driver, for a field that the index lacks. */
    Selection and(Filter more) {
        new StoredFields(index()).check(more, Log::warn);
        Filter earlier = filter();
        Selection narrower = new Selection(file, (earlier == null ? more : earlier.and(more)).toString(), reader);
        narrower.filter();
        return narrower;
    }

    Query narrow(Query query) {
        Filter known = filter();
        return known == null ? query : query.where(known);
    }

    long idAt(double x, double y, long absent) {
        Filter known = filter();
        return known == null ? index().idAt(x, y, absent) : index().idAt(x, y, known, absent);
    }

    private @Nullable Filter filter() {
        if (filter == null && where != null) {
            filter = Filter.parse(where);
        }
        return filter;
    }
}
