package io.gptree.reader.internal.answer;

import io.gptree.reader.Snap;
import java.util.Arrays;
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
 * @param view for a query that does not give paths as they are stored
 */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
public record Found(
        HitSource hits,
        long size,
        double @Nullable [] distances,
        @Nullable List<Snap> snaps,
        @Nullable View view) {
    /** What a map is shown of the hits. */
    public interface View {
        boolean isThinned();

        Paths newPaths();
    }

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
        return new Found(hits, size, null, null, null);
    }

    public static Found measured(long[] hits, double @Nullable [] distances, @Nullable List<Snap> snaps) {
        return new Found(new Listed(hits), hits.length, distances, snaps, null);
    }

    public Found seenAs(@Nullable View given) {
        return new Found(hits, size, distances, snaps, given);
    }

    /** Takes off the next hits, in whole batches, until it has so many. Those before them were so many. */
    public Found take(long before, int wanted) {
        long[] batch = new long[HitSource.BATCH];
        long[] taken = new long[0];
        int count = 0;
        for (int filled = -1; count < wanted && filled != 0; count += filled) {
            filled = hits.fill(batch);
            taken = count + filled <= taken.length ? taken : Arrays.copyOf(taken, 2 * count + filled);
            System.arraycopy(batch, 0, taken, count, filled);
        }
        int from = (int) before;
        return measured(
                        Arrays.copyOf(taken, count),
                        distances == null ? null : Arrays.copyOfRange(distances, from, from + count),
                        snaps == null ? null : snaps.subList(from, from + count))
                .seenAs(view);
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
        long[] sorted = LongStream.of(ids).sorted().toArray();
        int[] order = new int[ids.length];
        int[] repeats = new int[ids.length];
        for (int place = 0; place < ids.length; place++) {
            int rank = Arrays.binarySearch(sorted, ids[place]);
            while (rank > 0 && sorted[rank - 1] == ids[place]) {
                rank--;
            }
            order[rank + repeats[rank]++] = place;
        }
        return picking(all, order);
    }

    /** Those at some places, given all its hits. */
    public Found picking(long[] all, int[] order) {
        return measured(
                        IntStream.of(order).mapToLong(i -> all[i]).toArray(),
                        distances == null
                                ? null
                                : IntStream.of(order)
                                        .mapToDouble(i -> distances[i])
                                        .toArray(),
                        snaps == null
                                ? null
                                : IntStream.of(order).mapToObj(snaps::get).toList())
                .seenAs(view);
    }
}
