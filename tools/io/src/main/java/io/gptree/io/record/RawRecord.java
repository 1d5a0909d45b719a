package io.gptree.io.record;

import io.gptree.format.value.ValueBatch;
import io.gptree.io.refusal.BadRecordException;
import org.jspecify.annotations.Nullable;

/**
 * A record that has been read, and can be decoded on any thread.
 *
 * @param unit what {@code number} counts, for messages: "line" or "feature"
 * @param bytes roughly its size, so that batches of records stay small
 * @param block the rows that it stands for, after {@link FeatureReader#readInBlocks}
 */
public record RawRecord(
        String unit,
        long number,
        long bytes,
        Decoder decoder,
        @Nullable RowBlock block) {
    public interface Decoder {
        /** Makes any row in that batch. Gives null for a record that holds a position but is no feature, such as a deleted row. */
        @Nullable
        Feature decode(ValueBatch values);
    }

    public interface Change {
        @Nullable
        Feature apply(Feature feature, ValueBatch values);
    }

    public RawRecord(String unit, long number, long bytes, Decoder decoder) {
        this(unit, number, bytes, decoder, null);
    }

    public static RawRecord bad(String unit, long number, BadRecordException problem) {
        return new RawRecord(unit, number, 0, values -> {
            throw problem;
        });
    }

    public @Nullable Feature decode(ValueBatch values) {
        return decoder.decode(values.startRow());
    }

    /** The same, with a change to its feature once that is decoded. */
    public RawRecord map(Change change) {
        Decoder changed = values -> {
            Feature feature = decode(values);
            return feature == null ? null : change.apply(feature, values);
        };
        return new RawRecord(unit, number, bytes, changed, block);
    }

    public RawRecord within(String outer) {
        return new RawRecord(outer + ", " + unit, number, bytes, decoder, block);
    }

    public String place() {
        return unit + " " + number;
    }
}
