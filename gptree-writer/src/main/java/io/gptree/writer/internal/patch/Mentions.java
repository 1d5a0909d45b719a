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
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The features that a patch is told to change or delete. They wait on the disk, so the heap does not follow their number. */
final class Mentions implements AutoCloseable {
    private static final long DELETED = -1;

    long added;
    long replaced;
    long deleted;
    long unknown;

    private final Layers index;
    private final Workspace workspace;
    private final boolean hasKeys;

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
        this.byName = sorter();
    }

    private ExternalSorter sorter() throws IOException {
        return new ExternalSorter(
                workspace,
                workspace.settings.options().memory() / 16,
                (a, unused, b, alsoUnused) -> Long.compare(a, b));
    }

    void change(long id, @Nullable String key, long record) throws IOException {
        byte[] text = key == null ? new byte[0] : key.getBytes(UTF_8);
        byName.begin(key == null ? id : Keys.hash(key), record);
        byName.reserve(Long.BYTES + Integer.BYTES).putLong(id).putInt(text.length);
        byName.put(ByteBuffer.wrap(text));
        byName.end();
    }

    void delete(long id, @Nullable String key) throws IOException {
        change(id, key, DELETED);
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
                        add(ids, id);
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
            values.forEach(value -> {
                try {
                    add(sorter, value);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            return distinct(sorter);
        }
    }

    private static void add(ExternalSorter sorter, long value) throws IOException {
        sorter.begin(value, 0);
        sorter.end();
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
