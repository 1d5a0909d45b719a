package io.gptree.format.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Footprint;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import io.gptree.format.internal.tree.Tombstones;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * The section that makes an index a patch: its features are added to those of another file, its <em>base</em>, less those that are gone.
 *
 * <pre>
 * 0 length of the base (8)   8 checksum of its header (4)   12 length of its path (4)   16 extent of the whole (4 × 8)   48 the path
 * then, from a multiple of 8, the {@link Footprint}; a packed array of the ids that are gone, ascending; and then the {@link Tombstones}
 * </pre>
 */
public final class Patch {
    private static final int PATH_OFFSET = 48;

    /** From the patch's folder, with slashes. */
    public final String basePath;

    /** Of all the features that the two files have between them. */
    public final Box extent;

    public final Footprint footprint;

    private final Region region;
    private final Packed goneIds;

    Patch(Region region) {
        byte[] path = region.getBytes(PATH_OFFSET, region.getInt(12));
        this.region = region;
        this.basePath = new String(path, UTF_8);
        this.extent =
                new Box().set(region.getDouble(16), region.getDouble(24), region.getDouble(32), region.getDouble(40));
        this.footprint = new Footprint(region.from(PATH_OFFSET + padded(path.length)));
        this.goneIds = new Packed(region, PATH_OFFSET + padded(path.length) + footprint.length());
    }

    private static long padded(int length) {
        return length + Long.BYTES - 1L & -Long.BYTES;
    }

    /** Writes all but the gone parts, which follow. */
    public static void write(
            Sink out, IndexFile base, String basePath, Box extent, Parts parts, Vertices vertices, Packed goneIds)
            throws IOException {
        byte[] path = basePath.getBytes(UTF_8);
        out.reserve(PATH_OFFSET)
                .putLong(base.header.fileLength())
                .putInt(base.checksum())
                .putInt(path.length)
                .putDouble(extent.minX)
                .putDouble(extent.minY)
                .putDouble(extent.maxX)
                .putDouble(extent.maxY);
        out.put(Arrays.copyOf(path, (int) padded(path.length)), 0, (int) padded(path.length));
        Footprint.write(out, parts, vertices);
        Packed.write(out, goneIds.count(), 1, goneIds::get);
    }

    /** The name that a base is given, beside its patches, when another file takes its own. */
    public static String keptName(String baseName, int checksum) {
        return baseName + ".base-" + HexFormat.of().toHexDigits(checksum);
    }

    public String keptBaseName() {
        return keptName(basePath.substring(basePath.lastIndexOf('/') + 1), region.getInt(Long.BYTES));
    }

    /** The header's checksum covers those of all sections. */
    boolean isOf(IndexFile base) {
        return base.header.fileLength() == region.getLong(0)
                && base.checksum() == region.getInt(Long.BYTES)
                && base.patch == null;
    }

    Tombstones tombstones(IndexFile base) {
        goneIds.requireCount(0, base.features.count());
        return new Tombstones(region.from(goneIds.end()), base.parts.count());
    }

    public long goneCount() {
        return goneIds.count();
    }

    public long goneBelow(long id) {
        return id == Long.MIN_VALUE ? 0 : goneIds.countUpTo(id - 1);
    }

    public long goneId(long rank) {
        return goneIds.get(rank);
    }

    public boolean isGone(long id) {
        return goneIds.contains(id);
    }

    public CorruptIndexException corrupt(String problem) {
        return region.corrupt(0, problem);
    }
}
