package io.gptree.bench.peers;

import io.gptree.bench.data.Workload;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.reader.Neighbor;
import io.gptree.reader.OpenMode;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** GP-Tree, through its public API. */
public final class GpTreeContender implements Contender.WithProperties {
    private final GpTree index;

    public GpTreeContender(Path file) throws IOException {
        index = GpTree.open(file, OpenMode.PRELOAD);
    }

    @Override
    public Function<Geometry, long[]> answering(Workload workload) {
        double parameter = workload.parameter();
        return switch (workload.kind()) {
            case OUTLINE, RECTANGLE, POINT -> index::intersecting;
            case DISTANCE ->
                query -> index.withinDistance(
                        query, parameter * query.getEnvelopeInternal().getWidth());
            case RADIUS -> query -> index.withinDistance(query, parameter);
            case RADIUS_METRES -> query -> index.withinMetres(query, parameter);
            case NEAREST -> query -> ids(index.nearest(query, (int) parameter));
            case NEAREST_METRES -> query -> ids(index.nearestInMetres(query, (int) parameter));
        };
    }

    @Override
    public Function<Geometry, long[]> readingNearest(String field) {
        return point -> new long[] {
            Objects.hashCode(index.property(index.nearest(point, 1).get(0).id(), field))
        };
    }

    @Override
    public Function<Geometry, long[]> filtering(String sql) {
        Filter filter = Filter.parse(sql);
        return query ->
                index.ids((query instanceof Point ? Query.nearest(query, 10) : Query.range(query, Relation.INTERSECTS))
                        .where(filter));
    }

    private static long[] ids(List<Neighbor> neighbors) {
        long[] ids = new long[neighbors.size()];
        for (int i = 0; i < ids.length; i++) {
            ids[i] = neighbors.get(i).id();
        }
        return ids;
    }
}
