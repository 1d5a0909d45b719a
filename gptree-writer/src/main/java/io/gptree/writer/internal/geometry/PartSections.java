package io.gptree.writer.internal.geometry;

import io.gptree.format.internal.Section;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.VertexBlocks;
import io.gptree.format.internal.geometry.VertexLayout;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.geometry.ZOrder;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.writer.internal.stage.FeatureStage;
import io.gptree.writer.internal.stage.StagedPart;
import io.gptree.writer.internal.workspace.Output;
import io.gptree.writer.internal.workspace.PendingFile;
import io.gptree.writer.internal.workspace.TempFile;
import io.gptree.writer.internal.workspace.Workspace;
import java.io.IOException;

/** Numbers the parts in Z-order, and writes their vertices, table, holes and ids. The rest of each feature goes to the {@link RowSections}. */
public final class PartSections implements StagedPart.PathVisitor {
    private static final int REPORT_MASK = 0xFFFF;
    private static final int TRAIT_BITS = 8;

    private final Workspace workspace;
    private final FeatureStage stage;
    private final int decimals;
    private final VertexLayout layout;
    private final HistogramCounter histogram;
    private final RowSections rows;
    private final Output vertices;
    /** Each part's first vertex, above its traits. */
    private final TempFile parts;

    private final TempFile holes;
    private final TempFile ids;
    private final TempFile straddles;
    private final Box bounds = new Box();
    private final StagedPart part = new StagedPart();
    private int ordinal;
    private long vertex;

    /**
     * The geometry as written, and mapped. The vertices are plain even in a compact file, since the tree is built sooner on those.
     *
     * @param straddles for each ordinal, the exponent of the largest cells that the part does not fit into one of (4)
     */
    public record Stored(Vertices vertices, Parts parts, Region straddles) {}

    public PartSections(
            Workspace workspace,
            FeatureStage stage,
            int decimals,
            HistogramCounter histogram,
            RowSections rows,
            PendingFile file)
            throws IOException {
        this.workspace = workspace;
        this.stage = stage;
        this.decimals = decimals;
        this.layout = VertexLayout.fitting(stage.extent, decimals);
        this.histogram = histogram;
        this.rows = rows;
        this.vertices = workspace.options.isCompact() ? workspace.createFile() : file.beginSection();
        this.parts = workspace.createFile();
        this.holes = workspace.createFile();
        this.ids = workspace.createFile();
        this.straddles = workspace.createFile();
    }

    public Stored write(PendingFile file, Region sorted) throws IOException {
        layout.writeHead(vertices);
        stage.byPlace.merge(sorted, (x, y, runs, payload) -> writePart(x, y, runs, payload));
        layout.writeEnd(vertices);
        parts.putLong(vertex << TRAIT_BITS);
        boolean compact = workspace.options.isCompact();
        Vertices plain = Vertices.read(compact ? vertices.map(0) : file.endSection(Section.VERTICES), decimals, false);
        if (compact) {
            VertexBlocks.write(file.beginSection(), plain);
            file.endSection(Section.VERTICES);
        }
        Region table;
        try (parts) {
            Packed records = parts.longs();
            Parts.write(
                    file.beginSection(),
                    ordinal,
                    i -> records.get(i) >> TRAIT_BITS,
                    i -> records.get(i) & (1 << TRAIT_BITS) - 1);
            table = file.endSection(Section.PARTS);
        }
        return new Stored(
                plain,
                Parts.read(table, pack(holes, Section.HOLES, file), pack(ids, Section.IDS, file), vertex),
                straddles.map(0));
    }

    private static Region pack(TempFile numbers, Section section, PendingFile file) throws IOException {
        try (numbers) {
            Packed values = numbers.longs();
            Packed.write(file.beginSection(), values.count(), 0, values::get);
        }
        return file.endSection(section);
    }

    private void writePart(long x, long y, Region runs, long payload) throws IOException {
        if ((ordinal & REPORT_MASK) == 0) {
            workspace.tasks.stopIfFailed();
            workspace.report("sorting geometry", ordinal, stage.partCount);
        }

        ids.putLong(stage.idOf(part.read(runs, payload)));
        if (part.hasPaths()) {
            if (part.isFirst()) {
                histogram.count(ZOrder.coordinate(x), ZOrder.coordinate(y));
            }
            parts.putLong(vertex << TRAIT_BITS | part.traits());
            rows.placePart(part.number, part.firstPart, ordinal++);
            bounds.clear();
            part.visitPaths(x, y, runs, this);
            straddles.putInt(Math.max(
                    ZOrder.splitExponent(ZOrder.key(bounds.minX), ZOrder.key(bounds.maxX)),
                    ZOrder.splitExponent(ZOrder.key(bounds.minY), ZOrder.key(bounds.maxY))));
        }
        rows.endRow(part, runs);
    }

    @Override
    public void startHole() throws IOException {
        holes.putLong(vertex);
    }

    @Override
    public void vertex(double x, double y) throws IOException {
        bounds.add(x, y);
        layout.write(vertices, x, y);
        vertex++;
    }
}
