package io.gptree.bench.peers;

import java.util.function.Function;
import org.locationtech.jts.geom.Geometry;

/** From a query to its ids. */
public interface Answering extends Function<Geometry, long[]> {}
