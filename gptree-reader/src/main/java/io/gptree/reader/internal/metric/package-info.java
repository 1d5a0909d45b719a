/**
 * Distances, and bounds on them. A {@code Metric} measures between boxes, points and segments: {@code PlanarMetric}
 * with {@code ExactDistance}, and {@code SphereMetric} with {@code Sphere} and {@code SphereEdges}. {@code
 * MappedSphere} puts grads and Web Mercator on the sphere, and {@code Metres} picks the metric for a file. A {@code
 * QueryDistance} applies one to a whole query shape, with a {@code RunDistance} for runs. A {@code FlatMap} estimates one round
 * a point.
 */
@NullMarked
package io.gptree.reader.internal.metric;

import org.jspecify.annotations.NullMarked;
