package io.gptree.writer.internal.patch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.internal.Layers;
import io.gptree.format.internal.column.Keys;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.value.Numeral;
import io.gptree.writer.RepeatedIdException;
import io.gptree.writer.internal.sort.ExternalSorter;
import io.gptree.writer.internal.workspace.TempFile;
import io.gptree.writer.internal.workspace.Workspace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The features that a patch is told to change or delete. They wait on the disk, so the heap does not follow their number. */
final class Mentions implements AutoCloseable {
    /** In place of a record. */
    static final long DELETED = -1;

    final Layers index;
    final boolean hasKeys;

    /** For the next key that is new to the index. */
    long nextId;

    long added;
    long replaced;
    long deleted;
    long unknown;

    private final Workspace workspace;

    /** Key: the id, or the hash of a key, and the record. Payload: the id (8), the length of the key (4), and that. */
    private final ExternalSorter byName;

    private @Nullable Packed names;

    /** Of the features that are told of twice, the one that the input comes to first. */
    private @Nullable RuntimeException fault;

    private long recordOfFault = Long.MAX_VALUE;

    Mentions(Layers index, Workspace workspace) throws IOException {
        this.index = index;
        this.workspace = workspace;
        this.hasKeys = index.base.keys() != null;
        this.nextId = Math.max(index.base.nextId(), index.top.nextId());
        this.byName = sorter();
    }

    private ExternalSorter sorter() throws IOException {
        return new ExternalSorter(workspace, workspace.options.memory() / 16, ExternalSorter.BY_FIRST_KEY);
    }

    void add(long id, @Nullable String key, long record) throws IOException {
        byte[] text = key == null ? new byte[0] : key.getBytes(UTF_8);
        byName.begin(key == null ? id : Keys.hash(key), record);
        byName.reserve(Long.BYTES + Integer.BYTES).putLong(id).putInt(text.length);
        byName.put(ByteBuffer.wrap(text));
        byName.end();
        nextId = record == DELETED ? nextId : Math.max(nextId, id + 1);
    }

    /** Counts them, refuses a feature that is changed twice or also deleted, and returns the ids in ascending order. */
    Packed finish() throws IOException {
        TempFile seen = workspace.createFile();
        try (ExternalSorter ids = sorter()) {
            byName.drain(new ExternalSorter.Visitor() {
                /** The record of each key with the last name. There is one, unless two keys have the same hash. */
                private final Map<String, Long> alike = new HashMap<>();

                private long last;

                @Override
                public void visit(long name, long record, Region runs, long payload) throws IOException {
                    if (alike.isEmpty() || name != last) {
                        alike.clear();
                        seen.putLong(name);
                        last = name;
                    }
                    long id = runs.getLong(payload);
                    String key = new String(runs.getBytes(payload + 12, runs.getInt(payload + Long.BYTES)), UTF_8);
                    Long earlier = alike.put(key, record);
                    if (earlier != null) {
                        noteRepeat(id, key, earlier, record);
                    } else {
                        count(record == DELETED, index.find(id) != null);
                        ids.add(id, 0);
                    }
                }
            });
            if (fault != null) {
                throw fault;
            }
            names = seen.longs();
            return distinct(ids);
        }
    }

    /** Two deletions do no harm. */
    private void noteRepeat(long id, String key, long first, long second) {
        long record = Math.max(first, second);
        if (record != DELETED && record < recordOfFault) {
            recordOfFault = record;
            fault = Math.min(first, second) == DELETED
                    ? new IllegalArgumentException(
                            "id " + (hasKeys ? key : Long.toString(id)) + " is both changed and deleted")
                    : hasKeys
                            ? new RepeatedIdException(key, first, second)
                            : new RepeatedIdException(id, first, second);
        }
    }

    private void count(boolean isDeletion, boolean isKnown) {
        added += !isDeletion && !isKnown ? 1 : 0;
        replaced += !isDeletion && isKnown ? 1 : 0;
        deleted += isDeletion && isKnown ? 1 : 0;
        unknown += isDeletion && !isKnown ? 1 : 0;
    }

    /** By a key, or an id's digits. To be asked once they are finished. */
    boolean contains(String key) {
        Numeral digits = new Numeral();
        Packed sorted = Objects.requireNonNull(names);
        return hasKeys
                ? sorted.contains(Keys.hash(key))
                : digits.parse(key) && digits.isInteger() && sorted.contains(digits.integer());
    }

    /** The different ones among some numbers, in ascending order, in a temporary file. */
    Packed sorted(LongStream values) throws IOException {
        try (ExternalSorter sorter = sorter()) {
            for (PrimitiveIterator.OfLong left = values.iterator(); left.hasNext(); ) {
                sorter.add(left.nextLong(), 0);
            }
            return distinct(sorter);
        }
    }

    private Packed distinct(ExternalSorter sorter) throws IOException {
        TempFile file = workspace.createFile();
        long[] last = {0};
        sorter.drain((value, unused, runs, payload) -> {
            if (file.position() == 0 || value != last[0]) {
                file.putLong(value);
            }
            last[0] = value;
        });
        return file.longs();
    }

    @Override
    public void close() {
        try (workspace) {
            byName.close();
        }
    }
}
