package io.gptree.io.record;

import io.gptree.io.refusal.BadRecordException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A record that has been read, and can be decoded on any thread.
 *
 * @param unit what {@code number} counts, for messages: "line" or "feature"
 * @param bytes roughly its size, so that batches of records stay small
 * @param decoder gives null for a record that holds a position but is no feature, such as a deleted row
 * @param block the rows that it stands for, after {@link FeatureReader#readInBlocks}
 */
public record RawRecord(
        String unit,
        long number,
        long bytes,
        Supplier<@Nullable Feature> decoder,
        @Nullable RowBlock block) {
    public RawRecord(String unit, long number, long bytes, Supplier<@Nullable Feature> decoder) {
        this(unit, number, bytes, decoder, null);
    }

    public static RawRecord bad(String unit, long number, BadRecordException problem) {
        return new RawRecord(unit, number, 0, () -> {
            throw problem;
        });
    }

    /** The same, with a change to its feature once that is decoded. */
    public RawRecord map(UnaryOperator<Feature> change) {
        return new RawRecord(
                unit,
                number,
                bytes,
                () -> {
                    Feature feature = decoder.get();
                    return feature == null ? null : change.apply(feature);
                },
                block);
    }

    public String place() {
        return unit + " " + number;
    }
}
