package io.gptree.bench.peers;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Whole;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Field;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.prep.PreparedPolygon;
import org.locationtech.jts.index.hprtree.HPRtree;

/** An index that reads something of each feature in a box, and adds that up as {@link Whole#read} does. */
public interface WholeReader {
    long read(Geometry box, Whole.Reading reading);

    /** {@link TunedJts}, with the features' objects in the tree, laid out as its items are. */
    static WholeReader jts(List<Whole> features) {
        HPRtree tree = new HPRtree(TunedJts.ITEMS_A_NODE);
        for (Item item :
                Item.laidOut(Item.of(features.stream().map(Whole::geometry).toList()))) {
            Whole old = features.get(item.id);
            Geometry geometry = item.geometry.copy();
            tree.insert(
                    geometry.getEnvelopeInternal(),
                    new Whole(geometry, old.id(), old.first(), old.second(), old.third(), old.size(), old.other()));
        }
        tree.build();
        return (query, reading) -> {
            Envelope box = query.getEnvelopeInternal();
            PreparedPolygon prepared = new PreparedPolygon((Polygon) query);
            long[] sum = {0};
            tree.query(box, candidate -> {
                Whole feature = (Whole) candidate;
                if (box.covers(feature.geometry().getEnvelopeInternal()) || prepared.intersects(feature.geometry())) {
                    sum[0] += feature.read(reading);
                }
            });
            return sum[0];
        };
    }

    static WholeReader gptree(GpTree index, DataSet data) {
        Field id = index.field("id");
        Field[] texts = Whole.texts(data).stream().map(index::field).toArray(Field[]::new);
        Field[] numbers = Whole.numbers(data).stream().map(index::field).toArray(Field[]::new);
        return (box, reading) -> {
            long sum = 0;
            try (FeatureCursor found = index.features(Query.range(box, Relation.INTERSECTS))) {
                while (found.next()) {
                    sum += switch (reading) {
                        case TEXT -> Whole.sum(found.getString(texts[0]));
                        case NUMBER -> sum(found, numbers[0]);
                        case PROPERTIES ->
                            found.getLong(id)
                                    + Whole.sum(found.getString(texts[0]))
                                    + Whole.sum(found.getString(texts[1]))
                                    + Whole.sum(found.getString(texts[2]))
                                    + sum(found, numbers[0])
                                    + sum(found, numbers[1]);
                        case GEOMETRY -> Whole.sum(found.geometry(), reading);
                        case COORDINATES -> sumOfCoordinates(found);
                    };
                }
            }
            return sum;
        };
    }

    private static long sum(FeatureCursor found, Field number) {
        return found.isNull(number) ? 0 : Whole.sum(found.getDouble(number));
    }

    private static long sumOfCoordinates(FeatureCursor found) {
        long sum = 0;
        while (found.nextPath()) {
            for (int i = 0, count = found.vertexCount(); i < count; i++) {
                sum += Whole.sum(found.x(i)) + Whole.sum(found.y(i));
            }
        }
        return sum;
    }
}
