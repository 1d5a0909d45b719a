package io.gptree.reader.internal.answer;

import io.gptree.reader.Snap;
import java.util.Comparator;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a query, before any feature is read.
 *
 * @param hits which can be read once
 * @param size or -1 if that is not known
 * @param distances by place, for a query that has measured them
 * @param snaps likewise
 */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
public record Found(
        HitSource hits,
        long size,
        double @Nullable [] distances,
        @Nullable List<Snap> snaps) {

    private static final class Listed implements HitSource {
        private final long[] all;
        private int given;

        Listed(long[] all) {
            this.all = all;
        }

        @Override
        public int fill(long[] hits) {
            int count = Math.min(hits.length, all.length - given);
            System.arraycopy(all, given, hits, 0, count);
            given += count;
            return count;
        }
    }

    public static Found of(long... hits) {
        return measured(hits, null, null);
    }

    public static Found of(HitSource hits, long size) {
        return new Found(hits, size, null, null);
    }

    public static Found measured(long[] hits, double @Nullable [] distances, @Nullable List<Snap> snaps) {
        return new Found(new Listed(hits), hits.length, distances, snaps);
    }

    public LongStream stream() {
        PrimitiveIterator.OfLong all = new PrimitiveIterator.OfLong() {
            private final long[] batch = new long[HitSource.BATCH];
            private int filled;
            private int place;

            @Override
            public boolean hasNext() {
                if (place == filled) {
                    filled = hits.fill(batch);
                    place = 0;
                }
                return place < filled;
            }

            @Override
            public long nextLong() {
                return batch[place++];
            }
        };
        return StreamSupport.longStream(Spliterators.spliteratorUnknownSize(all, Spliterator.ORDERED), false);
    }

    public Found sortedById(StoredFeature stored) {
        if (size == 0 || size == 1) {
            return this;
        }
        long[] all = stream().toArray();
        long[] ids = LongStream.of(all).map(hit -> stored.moveTo(hit).id()).toArray();
        int[] order = IntStream.range(0, ids.length)
                .boxed()
                .sorted(Comparator.comparingLong(i -> ids[i]))
                .mapToInt(i -> i)
                .toArray();
        return measured(
                IntStream.of(order).mapToLong(i -> all[i]).toArray(),
                distances == null
                        ? null
                        : IntStream.of(order).mapToDouble(i -> distances[i]).toArray(),
                snaps == null ? null : IntStream.of(order).mapToObj(snaps::get).toList());
    }
}
