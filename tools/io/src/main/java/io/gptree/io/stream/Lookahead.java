package io.gptree.io.stream;

import io.gptree.format.value.ValueBatch;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ForwardingReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** A reader whose first records can be looked at, and then read all the same. */
final class Lookahead extends ForwardingReader {
    private static final int MAX_RECORDS = 1000;

    private final String name;

    private final Queue<RawRecord> seen = new ArrayDeque<>();
    private boolean ended;

    Lookahead(String name, FeatureReader reader) {
        super(reader);
        this.name = name;
    }

    /** To be called once, before any record is read. */
    @Nullable
    Geometry firstGeometry() throws InputException {
        while (seen.size() < MAX_RECORDS && !ended) {
            try {
                RawRecord record = reader.next();
                ended = record == null;
                Geometry geometry = record == null ? null : keep(record);
                if (geometry != null && !geometry.isEmpty()) {
                    return geometry;
                }
            } catch (IOException | RuntimeException e) {
                throw InputException.explaining(name, e);
            }
        }
        return null;
    }

    /** A record can be decoded only once, so it is the outcome that is kept. */
    private @Nullable Geometry keep(RawRecord record) {
        try {
            Feature feature = record.decode(new ValueBatch());
            seen.add(new RawRecord(record.unit(), record.number(), record.bytes(), values -> feature));
            return feature == null ? null : feature.geometry();
        } catch (BadRecordException problem) {
            seen.add(RawRecord.bad(record.unit(), record.number(), problem));
            return null;
        }
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        return seen.isEmpty() && !ended ? reader.next() : seen.poll();
    }
}
