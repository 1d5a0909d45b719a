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
    private final Scalar key = new Scalar();

    FieldVerifier(IndexFile file, FieldIndex index) {
        this.file = file;
        this.index = index;
        this.cursor = file.properties().cursor();
    }

    void verify() {
        require(index.field < file.metadata().fields().size(), "it has no name");
        for (int rank = 0; rank < index.keyCount(); rank++) {
            Scalar.Kind kind = index.readKey(rank, cursor, key).kind();
            require(
                    rank >= index.firstRank(kind) && rank < index.endRank(kind),
                    "a key is among those of another kind");
            require(
                    rank == 0 || index.readKey(rank - 1, cursor, value).compareKeys(key) < 0,
                    "the keys are out of order");
            require(index.firstMark(rank) < index.firstMark(rank + 1), "a key has no mark");
            for (long i = index.firstMark(rank) + 1; i < index.firstMark(rank + 1); i++) {
                require(index.mark(i - 1) < index.mark(i), "the marks are out of order");
            }
        }
        Marks.forEach(file.tree, this::checkMark);
    }

    private void checkMark(int ordinal, long mark) {
        int rank = index.rankOf(ordinal);
        require(rank >= 0 && rank < index.keyCount(), "a part's rank has no key");
        if (mark == Marks.ofHome(ordinal)) {
            cursor.moveTo(file.features.rowOf(ordinal), index.field).read(value);
            require(value.compareKeys(index.readKey(rank, cursor, key)) == 0, "a part's rank is not that of its value");
        }
        long found = index.search(index.firstMark(rank), index.firstMark(rank + 1), mark);
        require(
                found < index.firstMark(rank + 1) && index.mark(found) == mark,
                "a key lacks a mark of one of its parts");
    }

    private void require(boolean holds, String problem) {
        if (!holds) {
            throw index.corrupt(problem);
        }
    }
}
