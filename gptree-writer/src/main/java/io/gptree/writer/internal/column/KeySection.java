package io.gptree.writer.internal.column;

import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.column.Keys;
import io.gptree.format.internal.column.PropertyCursor;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.writer.RepeatedIdException;
import io.gptree.writer.internal.sort.ExternalSorter;
import io.gptree.writer.internal.workspace.Output;
import io.gptree.writer.internal.workspace.TempFile;
import io.gptree.writer.internal.workspace.Workspace;
import java.io.IOException;

/** Writes the ids in the order of their {@link Keys}, and finds a key that is repeated. */
final class KeySection implements ExternalSorter.Visitor {
    private static final int REPORT_MASK = 0xFFFF;

    private final Workspace workspace;
    private final Features features;
    private final PropertyCursor cursor;
    private final int field;
    private final TempFile ids;
    private long lastHash;
    private long lastRank;

    KeySection(Workspace workspace, PropertySections.Stored stored, int field) throws IOException {
        this.workspace = workspace;
        this.features = stored.features();
        this.cursor = stored.properties().cursor();
        this.field = field;
        this.ids = workspace.createFile();
    }

    void write(Output out) throws IOException {
        try (ids;
                ExternalSorter byKey = new ExternalSorter(workspace, workspace.options.memory() / 2, this::compare)) {
            for (long rank = 0; rank < features.count(); rank++) {
                if ((rank & REPORT_MASK) == 0) {
                    workspace.report("sorting keys", rank, features.count());
                }
                byKey.add(Keys.hash(keyOf(rank)), rank);
            }
            byKey.drain(this);
            Packed.write(out, features.count(), 0, ids.longs()::get);
        }
    }

    private String keyOf(long rank) {
        return String.valueOf(cursor.moveTo(features.rowAt(rank), field).value());
    }

    private int compare(long hash, long rank, long otherHash, long otherRank) {
        return hash != otherHash ? Long.compare(hash, otherHash) : Keys.compare(keyOf(rank), keyOf(otherRank));
    }

    @Override
    public void visit(long hash, long rank, Region runs, long payload) throws IOException {
        if (ids.position() > 0 && compare(lastHash, lastRank, hash, rank) == 0) {
            throw new RepeatedIdException(keyOf(rank), lastRank, rank);
        }
        ids.putLong(features.idAt(rank));
        lastHash = hash;
        lastRank = rank;
    }
}
