package io.gptree.writer.internal.geometry;

import io.gptree.format.internal.Section;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.writer.RepeatedIdException;
import io.gptree.writer.internal.stage.FeatureStage;
import io.gptree.writer.internal.stage.StagedPart;
import io.gptree.writer.internal.workspace.PendingFile;
import io.gptree.writer.internal.workspace.SpillingLongs;
import io.gptree.writer.internal.workspace.TempFile;
import io.gptree.writer.internal.workspace.Workspace;
import java.io.IOException;
import java.util.List;

/** Takes the features in the order of their rows, and writes their shapes and the look-up by id. */
public final class RowSections {
    private static final int REPORT_MASK = 0xFFFF;

    private final Workspace workspace;
    private final FeatureStage stage;
    /** By the part's number in the input. */
    private final SpillingLongs ordinalOfPart;
    /** By ordinal, the number of the feature's first part. Empty if no feature has two. */
    private final TempFile firstParts;
    /** Empty if every feature is just its part. */
    private final TempFile tokens;
    /** With the numbers of parts in place of their ordinals, which are not known yet. */
    private final TempFile shapes;

    private final boolean hasSharedIds;
    private long row;
    private long previousId;
    private long previousRecord;

    public RowSections(Workspace workspace, FeatureStage stage) throws IOException {
        this.workspace = workspace;
        this.stage = stage;
        this.ordinalOfPart = new SpillingLongs(workspace, workspace.options.memory() / 8);
        this.firstParts = workspace.createFile();
        this.tokens = workspace.createFile();
        this.shapes = workspace.createFile();

        this.hasSharedIds = stage.rowCount() > stage.featureCount;
    }

    void placePart(int number, int firstPart, int ordinal) throws IOException {
        ordinalOfPart.set(number, ordinal);
        if (hasSharedIds) {
            firstParts.putLong(firstPart);
        }
    }

    void endRow(StagedPart part, Region runs) throws IOException {
        long at = part.tokens;
        long end = at + (long) part.tokenCount * Long.BYTES;
        if (at < end) {
            GeometryType type = Features.type(runs.getLong(at));
            tokens.putLongAt(
                    row, type.hasMembers() ? Features.token(type, shapes.position() / Long.BYTES) : runs.getLong(at));
            for (; type.hasMembers() && at < end; at += Long.BYTES) {
                long token = runs.getLong(at);
                shapes.putLong(
                        Features.isPart(token)
                                ? Features.token(Features.type(token), part.firstPart + Features.value(token))
                                : token);
            }
        }
        row++;
    }

    public Features write(PendingFile file, Parts parts) throws IOException {
        Region section = writeLookUp(file);
        Packed staged = shapes.longs();
        Features.writeShapes(file.beginSection(), staged.count(), i -> withOrdinal(staged.get(i)));
        Features features = Features.read(section, file.endSection(Section.SHAPES), parts, stage.emptyCount);
        List.of(firstParts, tokens, shapes).forEach(TempFile::close);
        ordinalOfPart.close();
        return features;
    }

    private long withOrdinal(long token) {
        return Features.isPart(token)
                ? Features.token(Features.type(token), ordinalOfPart.get(Features.value(token)))
                : token;
    }

    private Region writeLookUp(PendingFile file) throws IOException {
        try (TempFile ids = workspace.createFile();
                SpillingLongs rows = new SpillingLongs(workspace, workspace.options.memory() / 8)) {
            stage.byId.drain((id, numbers, runs, payload) -> {
                long record = numbers >>> Integer.SIZE;
                long place = ids.position() / Long.BYTES;
                requireNew(stage.numbersByPosition ? place : id, record, place);
                int firstPart = (int) numbers;
                ids.putLong(stage.numbersByPosition ? place : id);
                rows.set(
                        stage.numbersByPosition ? record : place,
                        firstPart < 0 ? (long) stage.partCount + ~firstPart : ordinalOfPart.get(firstPart));
            });
            Packed known = tokens.longs();
            Packed firsts = firstParts.longs();
            Features.write(
                    file.beginSection(),
                    ids.longs(),
                    rows::get,
                    row,
                    i -> i < known.count() ? known.get(i) : 0,
                    stage.partCount,
                    i -> hasSharedIds ? ordinalOfPart.get(firsts.get(i)) : i);
        }
        return file.endSection(Section.FEATURES);
    }

    private void requireNew(long id, long record, long rank) {
        if (rank > 0 && id == previousId) {
            throw new RepeatedIdException(id, previousRecord, record);
        }
        if ((rank & REPORT_MASK) == 0) {
            workspace.report("sorting ids", rank + 1, stage.featureCount);
        }
        previousId = id;
        previousRecord = record;
    }
}
