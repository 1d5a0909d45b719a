package io.gptree.io.stream;

import io.gptree.io.crs.Crs;
import io.gptree.io.geometry.Antimeridian;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ForwardingReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Numbers;
import io.gptree.writer.CoordinateUnit;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Cuts the shapes that cross the antimeridian if that was asked for, and otherwise tells of them once all have been read. */
final class AntimeridianCheck extends ForwardingReader {
    private final String name;
    private final ReadOptions options;
    private long count;
    private long position;
    private long firstPosition = Long.MAX_VALUE;
    private String firstPlace = "";

    AntimeridianCheck(String name, FeatureReader reader, ReadOptions options) {
        super(reader);
        this.name = name;
        this.options = options;
    }

    @Override
    protected RawRecord change(RawRecord record) {
        long at = position++;
        Crs ofFile = crs();
        return record.map((feature, values) -> checked(feature, ofFile, record, at));
    }

    private Feature checked(Feature feature, @Nullable Crs ofFile, RawRecord record, long at) {
        Geometry geometry = feature.geometry();
        if (geometry == null || !Antimeridian.isCrossedBy(geometry)) {
            return feature;
        }
        Crs system = Crs.of(geometry) != null ? Crs.of(geometry) : ofFile;
        if (system != null && system.isKnown() && system.unit() != CoordinateUnit.DEGREES) {
            return feature;
        } else if (options.has(Setting.SPLIT_ANTIMERIDIAN)) {
            return feature.with(Antimeridian.split(geometry), feature.properties());
        } else if (feature.id() == null && feature.key() == null) {
            // An index has told of its own when it was built.
            note(record, at);
        }
        return feature;
    }

    private synchronized void note(RawRecord record, long at) {
        count++;
        if (at < firstPosition) {
            firstPosition = at;
            firstPlace = record.place();
        }
    }

    @Override
    public synchronized void close() throws IOException {
        super.close();
        if (count > 0) {
            options.warn(Antimeridian.warning(
                    name + ", " + firstPlace + (count > 1 ? ", like " + Numbers.count(count - 1, "other") + "," : "")));
        }
    }
}
