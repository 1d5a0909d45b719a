package io.gptree.reader.internal.verify;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.column.FieldIndex;
import io.gptree.format.internal.column.PropertyCursor;
import io.gptree.format.internal.column.Scalar;
import io.gptree.format.internal.tree.Marks;

/** Checks an indexed field against the properties and the tree, which have been checked before. */
final class FieldVerifier {
    private final IndexFile file;
    private final FieldIndex index;
    private final PropertyCursor cursor;
    private final Scalar value = new Scalar();
    private final Scalar category = new Scalar();

    FieldVerifier(IndexFile file, FieldIndex index) {
        this.file = file;
        this.index = index;
        this.cursor = file.properties().cursor();
    }

    void verify() {
        require(index.field < file.metadata().fields().size(), "it has no name");
        for (int rank = 0; rank < index.categoryCount(); rank++) {
            Scalar.Kind kind = index.readCategory(rank, cursor, category).kind();
            require(
                    rank >= index.firstRank(kind) && rank < index.endRank(kind),
                    "a category is among those of another kind");
            require(
                    rank == 0 || index.readCategory(rank - 1, cursor, value).compareCategories(category) < 0,
                    "the categories are out of order");
            require(index.firstMark(rank) < index.firstMark(rank + 1), "a category has no mark");
            for (long i = index.firstMark(rank) + 1; i < index.firstMark(rank + 1); i++) {
                require(index.mark(i - 1) < index.mark(i), "the marks are out of order");
            }
        }
        Marks.forEach(file.tree, this::checkMark);
    }

    private void checkMark(int ordinal, long mark) {
        int rank = index.rankOf(ordinal);
        require(rank >= 0 && rank < index.categoryCount(), "a part's rank has no category");
        if (mark == Marks.ofHome(ordinal)) {
            cursor.moveTo(file.features.rowOf(ordinal), index.field).read(value);
            require(
                    value.compareCategories(index.readCategory(rank, cursor, category)) == 0,
                    "a part's rank is not that of its value");
        }
        long found = index.search(index.firstMark(rank), index.firstMark(rank + 1), mark);
        require(
                found < index.firstMark(rank + 1) && index.mark(found) == mark,
                "a category lacks a mark of one of its parts");
    }

    private void require(boolean holds, String problem) {
        if (!holds) {
            throw index.corrupt(problem);
        }
    }
}
