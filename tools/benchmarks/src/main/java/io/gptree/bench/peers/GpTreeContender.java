package io.gptree.bench.peers;

import io.gptree.bench.data.Workload;
import io.gptree.reader.GpTree;
import io.gptree.reader.Neighbor;
import io.gptree.reader.OpenMode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** GP-Tree, through its public API. */
public final class GpTreeContender implements Contender {
    private final GpTree index;

    public GpTreeContender(Path file) throws IOException {
        index = GpTree.open(file, OpenMode.PRELOAD);
    }

    @Override
    public Answering answering(Workload workload) {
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

    private static long[] ids(List<Neighbor> neighbors) {
        long[] ids = new long[neighbors.size()];
        for (int i = 0; i < ids.length; i++) {
            ids[i] = neighbors.get(i).id();
        }
        return ids;
    }
}
