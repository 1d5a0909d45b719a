package io.gptree.reader.internal.verify;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layers;
import io.gptree.format.internal.Section;
import io.gptree.format.internal.Summary;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.column.Keys;
import io.gptree.format.internal.column.RowCursor;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.tree.Histogram;
import io.gptree.format.internal.tree.Owners;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Checks a whole file: the checksums, then the geometry and the features here, and then the tree and the indexed fields. */
public final class Verifier {
    private final IndexFile file;
    private final Parts parts;
    private final Summary summary;

    /** A sum of hashes, which match in any order: the parts that are stored, less those that features name. */
    private long unclaimed;

    private Verifier(IndexFile file) {
        this.file = file;
        this.parts = file.parts;
        this.summary = file.summary;
    }

    public static void verify(Layers index) {
        verify(index.top);
        if (index.patch != null) {
            verify(index.base);
            new PatchVerifier(index, index.patch).verify();
        }
    }

    public static void verify(IndexFile file) {
        file.verifyChecksums();
        Verifier verifier = new Verifier(file);
        verifier.checkParts();
        verifier.checkFeatures();
        new TreeVerifier(file).verify();
        Owners owners = file.owners;
        if (owners != null) {
            owners.verify(file.tree, file.parts);
        }
        Keys keys = file.keys();
        if (keys != null) {
            keys.verify();
        }
        file.fieldIndexes().forEach(index -> new FieldVerifier(file, index).verify());
    }

    private void checkParts() {
        if (parts.firstVertex(0) != 0 || parts.firstVertex(parts.count()) != file.vertices.count()) {
            throw parts.corrupt(0, "the parts do not span the vertices");
        }
        Box extent = new Box();
        Box box = new Box();
        int flags = 0;
        for (int ordinal = 0; ordinal < parts.count(); ordinal++) {
            List<double[]> paths = parts.paths(ordinal, file.vertices);
            paths.forEach(path -> extent.add(box.setPath(path, 0, path.length / 2)));
            flags |= parts.kind(ordinal) == Parts.POLYGON ? Summary.HAS_POLYGONS : 0;
            flags |= parts.sharesId(ordinal) ? Summary.HAS_SHARED_IDS : 0;
            unclaimed += Fingerprint.of(ordinal, 0, 0);
        }
        boolean sameExtent =
                extent.contains(summary.extent()) && summary.extent().contains(extent);
        if (!sameExtent || flags != (summary.flags() & (Summary.HAS_POLYGONS | Summary.HAS_SHARED_IDS))) {
            throw file.section(Section.SUMMARY).corrupt(0, "the extent or the flags do not match the geometry");
        }
    }

    private void checkFeatures() {
        Features features = file.features;
        Histogram histogram = file.histogram();
        int[] counts = new int[1 << 2 * histogram.grid().level()];
        long[] byType = new long[GeometryType.values().length];
        long empty = 0;
        int[] respelt = IntStream.range(0, file.metadata().fields().size())
                .filter(file.properties()::hasSpelling)
                .toArray();
        IntStream.range(0, file.metadata().fields().size()).forEach(file.properties()::typeOf);
        RowCursor rows = file.properties().rows(file.metadata().fields());
        for (long rank = 0; rank < features.count(); rank++) {
            long id = features.idAt(rank);
            long row = features.rowAt(rank);
            if ((rank > 0 && features.idAt(rank - 1) >= id) || features.find(id) != row) {
                throw features.corrupt("id " + id + " is out of order");
            }
            if (file.header.version() > 1 && parts.id(row) != id) {
                throw features.corrupt("id " + id + " leads to the row of another");
            }
            byType[features.typeOf(row).code()]++;
            rows.read(row);
            for (int field : respelt) {
                file.properties().asWritten(row, field);
            }
            List<Integer> ordinals = features.ordinals(row);
            claimParts(id, row, ordinals);
            if (ordinals.isEmpty()) {
                empty++;
            } else {
                long vertex = parts.firstVertex(ordinals.get(0));
                counts[histogram.grid().code(file.vertices.x(vertex), file.vertices.y(vertex))]++;
            }
        }
        if (unclaimed != 0) {
            throw features.corrupt("the features do not name each part once");
        }
        if (empty != summary.emptyFeatures()
                || !Arrays.stream(byType).boxed().toList().equals(summary.byType())) {
            throw file.section(Section.SUMMARY).corrupt(0, "the counts do not match the features");
        }
        checkHistogram(histogram, counts);
    }

    private void claimParts(long id, long row, List<Integer> ordinals) {
        for (int ordinal : ordinals) {
            if (parts.id(ordinal) != id
                    || file.features.rowOf(ordinal) != row
                    || (ordinals.size() > 1 && !parts.sharesId(ordinal))) {
                throw parts.corrupt(ordinal, "it is not marked as a part of feature " + id);
            }
            unclaimed -= Fingerprint.of(ordinal, 0, 0);
        }
    }

    private static void checkHistogram(Histogram histogram, int[] counts) {
        int index = 0;
        for (int code = 0; code < counts.length; code++) {
            if (counts[code] > 0) {
                if (histogram.code(index) != code || histogram.count(index) != counts[code]) {
                    throw histogram.corrupt("expected " + counts[code] + " features in cell " + code);
                }
                index++;
            }
        }
        if (index != histogram.size()) {
            throw histogram.corrupt("a cell holds no feature");
        }
    }
}
