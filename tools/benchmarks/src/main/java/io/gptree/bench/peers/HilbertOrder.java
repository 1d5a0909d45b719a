package io.gptree.bench.peers;

import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.index.hprtree.HilbertEncoder;
import org.locationtech.jts.shape.fractal.HilbertCode;

/** An order in which neighbours come together. */
final class HilbertOrder {
    private HilbertOrder() {}

    /** The geometries' positions in their list, along the curve. */
    static int[] of(List<Geometry> geometries) {
        Envelope extent = new Envelope();
        geometries.forEach(geometry -> extent.expandToInclude(geometry.getEnvelopeInternal()));
        HilbertEncoder curve = new HilbertEncoder(HilbertCode.MAX_LEVEL, extent);
        return IntStream.range(0, geometries.size())
                .mapToLong(i -> (long) curve.encode(geometries.get(i).getEnvelopeInternal()) << 32 | i)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray();
    }
}
