package io.gptree.bench.peers;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Tags;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.LongField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/**
 * Lucene with the {@link Tags} as a term and as a point with doc values. It has no nearest search with a filter, so a box is
 * grown until it is sure to hold the answer, and its features are measured on the heap.
 */
public final class FilteredLucene {
    /** Up to here, measuring all that pass is quicker than any box. */
    private static final int FEW = 2000;

    private final Lucene lucene;
    private final List<Item> items;

    public FilteredLucene(DataSet data) throws IOException {
        List<Geometry> features = data.load();
        items = Item.of(features);
        lucene = new Lucene(Lucene.folder(data.name() + "-tagged", features, FilteredLucene::fields), data.isPoints());
    }

    private static List<Field> fields(long id) {
        Tags tags = Tags.of(id);
        return List.of(
                new StringField("kind", tags.kind(), Field.Store.NO),
                new LongField("time", tags.time().getEpochSecond(), Field.Store.NO));
    }

    /** Takes the half side of the first box. */
    public Answering nearest(String kind, int k, double usualDistance) {
        Query filter = new TermQuery(new Term("kind", kind));
        boolean few = lucene.search(filter).length <= FEW;
        return query -> {
            for (double reach = usualDistance; ; reach *= 3) {
                Envelope box = new Envelope(query.getCoordinate());
                box.expandBy(reach);
                long[] ids = lucene.search(
                        few
                                ? filter
                                : both(filter, lucene.boxQuery(box.intersection(new Envelope(-180, 180, -90, 90)))));
                Nearest best = new Nearest(k);
                for (long id : ids) {
                    best.offer(id, items.get((int) id).distanceTo((Point) query));
                }
                if (few || best.reach() <= reach) {
                    return best.ids();
                }
            }
        };
    }

    public Answering within(Instant from, Instant to) {
        return query -> lucene.search(both(
                LongField.newRangeQuery("time", from.getEpochSecond(), to.getEpochSecond()),
                lucene.polygonQuery((Polygon) query)));
    }

    private static Query both(Query first, Query second) {
        return new BooleanQuery.Builder()
                .add(first, BooleanClause.Occur.FILTER)
                .add(second, BooleanClause.Occur.FILTER)
                .build();
    }
}
