package io.gptree.spark;

import io.gptree.io.crs.Crs;
import io.gptree.io.index.StoredFields;
import io.gptree.io.query.Arguments;
import io.gptree.io.query.Queries;
import io.gptree.io.query.Question;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import java.io.Serializable;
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

    /** Rows mostly ask the same. */
    private transient @Nullable Question asked;

    private transient @Nullable Queries queries;

    Selection(ShippedFile file, @Nullable String where, boolean lenient) {
        this.file = file;
        this.where = where;
        this.reader = new GeometryReader(null, null, lenient);
    }

    Selection lenient() {
        return new Selection(file, where, true);
    }

    /** Throws {@link IllegalArgumentException} here, on the driver, for a field that the index lacks. */
    Selection and(Filter more) {
        new StoredFields(index()).check(more, Log::warn);
        return new Selection(file, (where == null ? more : Filter.parse(where).and(more)).toString(), reader.lenient);
    }

    GpTree index() {
        return file.index();
    }

    /** The search's result. Null for a geometry that is missing. */
    @Nullable
    Object answer(@Nullable Object value, Search search, Question question) {
        if (queries == null || !question.equals(asked)) {
            Filter filter = queries != null ? queries.question.filter() : Arguments.filter("where", where);
            queries = new Queries(
                    index(), "the index", question.where(filter), queries == null ? Log::warn : toldBefore -> {});
            asked = question;
        }
        Queries asking = queries;
        // A function cannot see its row, so an error names the value, and the partition and file that it is in.
        return reader.read(value, geometry -> answer(asking, search, geometry), () -> {
            String source = InputFileBlockHolder.getInputFilePath().toString();
            return "a row of partition " + TaskContext.getPartitionId() + (source.isEmpty() ? "" : " of " + source);
        });
    }

    private static Object answer(Queries queries, Search search, Geometry geometry) {
        Crs from = Crs.of(geometry);
        Geometry placed;
        try {
            placed = queries.place(queries.acrossAntimeridian(geometry, from, false), from, TimeLimit.NONE);
        } catch (InputException e) {
            throw new BadRecordException(String.valueOf(e.getMessage()));
        }
        try (FeatureCursor found = queries.find(placed, null, TimeLimit.NONE)) {
            return search.result(found);
        }
    }
}
