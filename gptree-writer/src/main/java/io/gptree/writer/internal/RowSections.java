package io.gptree.writer.internal;

import io.gptree.format.internal.Section;
import io.gptree.format.internal.column.ColumnEncoder;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.column.FieldTypes;
import io.gptree.format.internal.column.PropertyColumns;
import io.gptree.format.internal.column.PropertyStore;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.writer.RepeatedIdException;
import java.io.IOException;
import java.util.List;

/** Takes the features in the order of their rows, and writes their shapes, their properties and the look-up by id. */
final class RowSections {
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

    private final TempFile headers;
    private final TempFile values;
    private final TempFile rareStarts;
    private final TempFile rareCells;
    private final TypedColumns typed;
    private final ColumnEncoder columns;
    private final boolean hasSharedIds;
    private long row;
    private long previousId;
    private long previousRecord;

    /** The sections as written, and mapped. */
    record Stored(Features features, PropertyStore properties) {}

    RowSections(Workspace workspace, FeatureStage stage) throws IOException {
        this.workspace = workspace;
        this.stage = stage;
        this.ordinalOfPart =
                new SpillingLongs(workspace, workspace.settings.options().memory() / 8);
        this.firstParts = workspace.createFile();
        this.tokens = workspace.createFile();
        this.shapes = workspace.createFile();
        this.headers = workspace.createFile();
        this.values = workspace.createFile();
        this.rareStarts = workspace.createFile();
        this.rareCells = workspace.createFile();
        this.typed = new TypedColumns(stage, headers, values, rareCells);
        this.columns = typed.columns;
        this.hasSharedIds = stage.rowCount() > stage.featureCount;
    }

    void placePart(int number, int firstPart, int ordinal) throws IOException {
        ordinalOfPart.set(number, ordinal);
        if (hasSharedIds) {
            firstParts.putLong(firstPart);
        }
    }

    void addFeature(long givenId, long id, int firstPart, Region runs, long payload) throws IOException {
        long at = payload + 2 * Integer.BYTES;
        long end = at + (long) runs.getInt(payload) * Long.BYTES;
        if (at < end) {
            GeometryType type = Features.type(runs.getLong(at));
            putAtRow(
                    tokens,
                    type.hasMembers() ? Features.token(type, shapes.position() / Long.BYTES) : runs.getLong(at));
            for (; type.hasMembers() && at < end; at += Long.BYTES) {
                long token = runs.getLong(at);
                shapes.putLong(
                        Features.isPart(token)
                                ? Features.token(Features.type(token), firstPart + Features.value(token))
                                : token);
            }
        }
        long rareStart = rareCells.position();
        typed.putRow(stage.properties.load(runs, end, runs.getInt(payload + Integer.BYTES)), givenId, id);
        endRow(rareStart);
    }

    /** The row of a part that is not its feature's first. */
    void addBlank() throws IOException {
        endRow(rareCells.position());
    }

    private void endRow(long rareStart) throws IOException {
        if (rareCells.position() > 0) {
            putAtRow(rareStarts, rareStart);
        }
        columns.endRow();
        row++;
    }

    /** Most files leave such an array all zeros, so those are written only before something else. */
    private void putAtRow(TempFile array, long value) throws IOException {
        while (array.position() < row * Long.BYTES) {
            array.putLong(0);
        }
        array.putLong(value);
    }

    Stored write(PendingFile file, Parts parts) throws IOException {
        Region section = writeLookUp(file);
        Packed staged = shapes.longs();
        Features.writeShapes(file.beginSection(), staged.count(), i -> withOrdinal(staged.get(i)));
        Features features = Features.read(section, file.endSection(Section.SHAPES), parts, stage.emptyCount);
        List.of(firstParts, tokens, shapes).forEach(TempFile::close);
        ordinalOfPart.close();
        Stored stored = new Stored(features, writeProperties(file, parts));
        Output keys = file.beginSection();
        if (stage.hasKeys) {
            new KeySection(workspace, stored, typed.keyField).write(keys);
        }
        file.endSection(Section.KEYS);
        return stored;
    }

    private long withOrdinal(long token) {
        return Features.isPart(token)
                ? Features.token(Features.type(token), ordinalOfPart.get(Features.value(token)))
                : token;
    }

    private Region writeLookUp(PendingFile file) throws IOException {
        try (TempFile ids = workspace.createFile();
                SpillingLongs rows = new SpillingLongs(
                        workspace, workspace.settings.options().memory() / 8)) {
            stage.byId.drain((id, record, runs, payload) -> {
                long place = ids.position() / Long.BYTES;
                requireNew(stage.hasKeys ? place : id, record, place);
                int firstPart = runs.getInt(payload);
                ids.putLong(stage.hasKeys ? place : id);
                rows.set(
                        stage.hasKeys ? record : place,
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

    private PropertyStore writeProperties(PendingFile file, Parts parts) throws IOException {
        columns.finish();
        Region index = file.addSection(Section.PROPERTY_INDEX, headers);
        Region cells = file.addSection(Section.PROPERTIES, values);
        columns.writeDictionary(file.beginSection());
        Region dictionary = file.endSection(Section.DICTIONARY);
        try (rareStarts;
                rareCells) {
            Packed starts = rareStarts.longs();
            long length = rareCells.position();
            Output out = file.beginSection();
            Packed.write(out, row + 1, 0, i -> i < starts.count() ? starts.get(i) : length);
            out.copy(rareCells.map(0), 0, length);
        }
        Region rare = file.endSection(Section.RARE_PROPERTIES);
        typed.writeTypes(file.beginSection());
        return new PropertyColumns(
                dictionary, index, cells, rare, new FieldTypes(file.endSection(Section.TYPES)), parts);
    }
}
