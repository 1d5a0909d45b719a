package io.gptree.writer.internal.stage;

import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.ZOrder;
import io.gptree.format.internal.storage.Region;
import io.gptree.writer.internal.sort.ExternalSorter;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A part as it waits in the sort by place. Its keys are its first vertex. One instance is reused from record to record.
 *
 * <pre>
 * part        0 id (8)   8 record (4)   12 number (4)   16 traits and flags (1)   17 the feature, or the number of its first part (4); the paths
 * feature     bytes of properties (4), those; if flagged, tokens (4), those
 * paths       if it has holes, their number (4); for each, vertices (4) unless it is a point, and x and y, but for those in the keys
 * </pre>
 *
 * A feature with no part has a record too, with no path, under keys that come last.
 */
public final class StagedPart {
    private static final int HEAD_BYTES = 17;
    private static final int TRAITS = 0xF;
    private static final int IS_FIRST = 1 << 4;
    private static final int HAS_TOKENS = 1 << 5;
    private static final int HAS_PATHS = 1 << 6;

    /** Unless the vertex has a -0.0, which no key has. */
    private static final int STARTS_IN_KEYS = 1 << 7;

    public long id;
    public int record;
    public int number;

    /** The number of the feature's first part. */
    public int firstPart;

    /** Where the feature's properties and tokens are, and how many bytes and tokens. Each is 0 unless this is its first part. */
    public long properties;

    public int propertyBytes;
    public long tokens;
    public int tokenCount;

    private int flags;
    private long paths;

    /** Takes the vertices of a part. */
    public interface PathVisitor {
        void startHole() throws IOException;

        void vertex(double x, double y) throws IOException;
    }

    /** Takes a null part for a feature that has none, and null properties for any part but the first. */
    static void write(
            ExternalSorter out,
            long id,
            int record,
            int number,
            int firstPart,
            FlatGeometry flat,
            FlatGeometry.@Nullable Part part,
            @Nullable ByteBuffer properties)
            throws IOException {
        int first = part == null ? 0 : 2 * flat.pathStarts[part.firstPath()];
        // A feature that is just its part needs no token.
        boolean hasTokens = properties != null && !Features.isPart(flat.tokens[0]);
        boolean startsInKeys = part != null
                && Double.compare(flat.xy[first], -0.0) != 0
                && Double.compare(flat.xy[first + 1], -0.0) != 0;
        int flags = (part == null ? 0 : HAS_PATHS | Parts.traits(part.kind(), flat.parts.size() > 1, part.hasHoles()))
                | (properties != null ? IS_FIRST : 0)
                | (hasTokens ? HAS_TOKENS : 0)
                | (startsInKeys ? STARTS_IN_KEYS : 0);
        out.begin(
                part == null ? Long.MAX_VALUE : ZOrder.key(flat.xy[first]),
                part == null ? Long.MAX_VALUE : ZOrder.key(flat.xy[first + 1]));
        out.reserve(HEAD_BYTES + Integer.BYTES)
                .putLong(id)
                .putInt(record)
                .putInt(number)
                .put((byte) flags)
                .putInt(properties == null ? firstPart : properties.limit());
        if (properties != null) {
            out.put(properties);
        }
        if (hasTokens) {
            out.reserve(Integer.BYTES).putInt(flat.tokenCount);
            for (int i = 0; i < flat.tokenCount; i++) {
                out.reserve(Long.BYTES).putLong(flat.tokens[i]);
            }
        }
        if (part != null) {
            writePaths(out, flat, part, startsInKeys ? first + 2 : first);
        }
        out.end();
    }

    private static void writePaths(ExternalSorter out, FlatGeometry flat, FlatGeometry.Part part, int first) {
        if (part.hasHoles()) {
            out.reserve(Integer.BYTES).putInt(part.endPath() - part.firstPath());
        }
        for (int path = part.firstPath(), at = first; path < part.endPath(); path++) {
            int end = 2 * flat.pathStarts[path + 1];
            if (part.kind() != Parts.POINT) {
                out.reserve(Integer.BYTES).putInt((end - at) / 2);
            }
            for (; at < end; at += 2) {
                out.reserve(2 * Double.BYTES).putDouble(flat.xy[at]).putDouble(flat.xy[at + 1]);
            }
        }
    }

    public StagedPart read(Region runs, long payload) {
        id = runs.getLong(payload);
        long numbers = runs.getLong(payload + Long.BYTES);
        record = (int) numbers;
        number = (int) (numbers >> Integer.SIZE);
        flags = runs.getByte(payload + 2 * Long.BYTES);
        int next = runs.getInt(payload + HEAD_BYTES);
        firstPart = isFirst() ? number : next;
        propertyBytes = isFirst() ? next : 0;
        properties = payload + HEAD_BYTES + Integer.BYTES;
        tokenCount = (flags & HAS_TOKENS) == 0 ? 0 : runs.getInt(properties + propertyBytes);
        tokens = properties + propertyBytes + (tokenCount == 0 ? 0 : Integer.BYTES);
        paths = tokens + (long) tokenCount * Long.BYTES;
        return this;
    }

    public boolean isFirst() {
        return (flags & IS_FIRST) != 0;
    }

    public boolean hasPaths() {
        return (flags & HAS_PATHS) != 0;
    }

    public int traits() {
        return flags & TRAITS;
    }

    /** Takes the record's keys. */
    public void visitPaths(long x, long y, Region runs, PathVisitor visitor) throws IOException {
        boolean hasHoles = (flags & Parts.traits(0, false, true)) != 0;
        boolean isPoint = (flags & Parts.traits(Parts.LINE | Parts.POLYGON, false, false)) == 0;
        int inKeys = (flags & STARTS_IN_KEYS) == 0 ? 0 : 1;
        if (inKeys > 0) {
            visitor.vertex(ZOrder.coordinate(x), ZOrder.coordinate(y));
        }
        long at = paths + (hasHoles ? Integer.BYTES : 0);
        for (int left = hasHoles ? runs.getInt(paths) : 1; left > 0; left--) {
            int count = isPoint ? 1 - inKeys : runs.getInt(at);
            at += isPoint ? 0 : Integer.BYTES;
            for (int i = 0; i < count; i++, at += 2 * Double.BYTES) {
                visitor.vertex(runs.getDouble(at), runs.getDouble(at + Double.BYTES));
            }
            if (left > 1) {
                visitor.startHole();
            }
        }
    }
}
