package io.gptree.writer.internal.column;

import io.gptree.format.internal.Header;
import io.gptree.format.internal.Section;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.column.FieldTypes;
import io.gptree.format.internal.column.PropertyColumns;
import io.gptree.format.internal.column.PropertyStore;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.writer.internal.sort.ExternalSorter;
import io.gptree.writer.internal.stage.FeatureStage;
import io.gptree.writer.internal.stage.StagedPart;
import io.gptree.writer.internal.workspace.Output;
import io.gptree.writer.internal.workspace.PendingFile;
import io.gptree.writer.internal.workspace.TempFile;
import io.gptree.writer.internal.workspace.Workspace;
import java.io.IOException;

/** Takes the staged parts in the order of their rows, and writes their features' properties, types and keys. */
public final class PropertySections implements ExternalSorter.Visitor {
    private static final int CHECK_MASK = 0xFFF;

    private final Workspace workspace;
    private final FeatureStage stage;
    private final TempFile headers;
    private final TempFile values;
    private final TempFile rareStarts;
    private final TempFile rareCells;
    private final TypedColumns typed;
    private final StagedPart part = new StagedPart();
    private long row;

    /** The sections as written, and mapped. */
    public record Stored(Features features, PropertyStore properties) {}

    public PropertySections(Workspace workspace, FeatureStage stage) throws IOException {
        this.workspace = workspace;
        this.stage = stage;
        this.headers = workspace.createFile();
        this.values = workspace.createFile();
        this.rareStarts = workspace.createFile();
        this.rareCells = workspace.createFile();
        this.typed = new TypedColumns(stage, headers, values, rareCells);
    }

    @Override
    public void visit(long x, long y, Region runs, long payload) throws IOException {
        if ((row & CHECK_MASK) == 0) {
            workspace.tasks.stopIfFailed();
        }
        long rareStart = rareCells.position();
        if (part.read(runs, payload).isFirst()) {
            typed.putRow(stage.properties.load(runs, part.properties, part.propertyBytes), part.id, stage.idOf(part));
        }
        if (rareCells.position() > 0) {
            rareStarts.putLongAt(row, rareStart);
        }
        typed.columns.endRow();
        row++;
    }

    /** The oldest version of the format that can hold what has been visited. */
    public int version() {
        return typed.columns.hasTimes() ? Header.VERSION : Header.VERSION_WITHOUT_TIMES;
    }

    public Stored write(PendingFile file, Parts parts, Features features) throws IOException {
        Stored stored = new Stored(features, writeProperties(file, parts));
        Output keys = file.beginSection();
        if (stage.hasKeys) {
            new KeySection(workspace, stored, typed.keyField).write(keys);
        }
        file.endSection(Section.KEYS);
        return stored;
    }

    private PropertyStore writeProperties(PendingFile file, Parts parts) throws IOException {
        typed.columns.finish();
        Region index = file.addSection(Section.PROPERTY_INDEX, headers);
        Region cells = file.addSection(Section.PROPERTIES, values);
        typed.columns.writeDictionary(file.beginSection());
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
