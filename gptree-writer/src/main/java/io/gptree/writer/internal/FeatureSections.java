package io.gptree.writer.internal;

import io.gptree.format.internal.Section;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.column.PropertyStore;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.internal.storage.Region;
import io.gptree.writer.RepeatedIdException;
import java.io.IOException;

/** Writes the id look-up, the shapes and the properties in id order, and finds repeated ids on the way. */
final class FeatureSections {
    private static final int REPORT_MASK = 0xFFFF;

    private final Workspace workspace;
    private final FeatureStage stage;
    private final SpillingLongs ordinalOfPart;
    private final Output rows;
    private final TempFile shapes;
    private final TempFile propertyIndex;
    private final TempFile properties;
    private long written;
    private long previousId;
    private long previousRecord;

    /** The sections as written, and mapped. */
    record Stored(Features features, PropertyStore properties) {}

    static Stored write(Workspace workspace, FeatureStage stage, SpillingLongs ordinalOfPart, PendingFile file)
            throws IOException {
        FeatureSections sections = new FeatureSections(workspace, stage, ordinalOfPart, file.beginSection());
        stage.byId.drain(sections::writeFeature);
        sections.indexProperties();
        return new Stored(
                new Features(file.endSection(Section.FEATURES), file.addSection(Section.SHAPES, sections.shapes)),
                new PropertyStore(
                        file.addSection(Section.PROPERTY_INDEX, sections.propertyIndex),
                        file.addSection(Section.PROPERTIES, sections.properties)));
    }

    private FeatureSections(Workspace workspace, FeatureStage stage, SpillingLongs ordinalOfPart, Output rows)
            throws IOException {
        this.workspace = workspace;
        this.stage = stage;
        this.ordinalOfPart = ordinalOfPart;
        this.rows = rows;
        this.shapes = workspace.createFile();
        this.propertyIndex = workspace.createFile();
        this.properties = workspace.createFile();
    }

    private void writeFeature(long id, long record, Region runs, long payload) throws IOException {
        if (written > 0 && id == previousId) {
            throw new RepeatedIdException(id, previousRecord, record);
        }
        if ((written++ & REPORT_MASK) == 0) {
            workspace.report("sorting ids", written, stage.featureCount);
        }
        previousId = id;
        previousRecord = record;

        int firstPart = runs.getInt(payload);
        long tokens = payload + 12;
        long values = tokens + (long) runs.getInt(payload + 4) * Features.TOKEN_BYTES;
        GeometryType type = Features.type(runs.getLong(tokens));
        rows.putLong(id);
        if (type.hasMembers()) {
            rows.putLong(Features.token(type, shapes.position() / Features.TOKEN_BYTES));
        }
        for (long at = tokens; at < values; at += Features.TOKEN_BYTES) {
            (type.hasMembers() ? shapes : rows).putLong(withOrdinal(runs.getLong(at), firstPart));
        }
        indexProperties();
        properties.copy(runs, values, values + runs.getInt(payload + 8));
    }

    private long withOrdinal(long token, int firstPart) {
        return Features.isPart(token)
                ? Features.token(Features.type(token), ordinalOfPart.get(firstPart + Features.value(token)))
                : token;
    }

    private void indexProperties() throws IOException {
        if (stage.hasProperties) {
            propertyIndex.putLong(properties.position());
        }
    }
}
