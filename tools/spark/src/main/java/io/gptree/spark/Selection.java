package io.gptree.spark;

import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The features of a shipped index that pass a filter, which travels as its text and is parsed once for each task. */
final class Selection implements Serializable {
    private static final long serialVersionUID = 1;

    private final ShippedFile file;
    private final @Nullable String where;
    private transient @Nullable Filter filter;

    Selection(ShippedFile file, @Nullable String where) {
        this.file = file;
        this.where = where;
    }

    GpTree index() {
        return file.index();
    }

    /** Throws {@link IllegalArgumentException} here, on the driver, for a field that the index lacks. */
    Selection and(Filter more) {
        index().idAt(0, 0, more, 0);
        Filter earlier = filter();
        Selection narrower = new Selection(file, (earlier == null ? more : earlier.and(more)).toString());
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
