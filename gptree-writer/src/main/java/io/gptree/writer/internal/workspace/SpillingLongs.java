package io.gptree.writer.internal.workspace;

import java.io.IOException;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An array of longs that grows as it is written: on the heap up to a limit, and in a mapped temporary file beyond. */
public final class SpillingLongs implements AutoCloseable {
    private static final int PAGE_SHIFT = 21;
    private static final int PAGE_LONGS = 1 << PAGE_SHIFT;

    private final Workspace workspace;
    private final int heapLimit;
    private final List<LongBuffer> pages = new ArrayList<>();
    private long[] heap = new long[0];
    private @Nullable TempFile file;

    public SpillingLongs(Workspace workspace, long heapBytes) {
        this.workspace = workspace;
        this.heapLimit = (int) Math.min(heapBytes / Long.BYTES, PAGE_LONGS);
    }

    public long get(long index) {
        return index < heap.length ? heap[(int) index] : page(index).get(indexInPage(index));
    }

    public void set(long index, long value) throws IOException {
        if (index >= heap.length) {
            grow(index);
        }
        if (index < heap.length) {
            heap[(int) index] = value;
        } else {
            page(index).put(indexInPage(index), value);
        }
    }

    private void grow(long index) throws IOException {
        if (heap.length < heapLimit) {
            heap = Arrays.copyOf(heap, (int) Math.min(heapLimit, 2 * index + 64));
        }
        while (index - heapLimit >= (long) pages.size() << PAGE_SHIFT) {
            if (file == null) {
                file = workspace.createFile();
            }
            pages.add(file.extend(PAGE_LONGS * Long.BYTES).asLongBuffer());
        }
    }

    @Override
    public void close() {
        if (file != null) {
            file.close();
        }
    }

    private LongBuffer page(long index) {
        return pages.get((int) ((index - heapLimit) >>> PAGE_SHIFT));
    }

    private int indexInPage(long index) {
        return (int) (index - heapLimit) & (PAGE_LONGS - 1);
    }
}
