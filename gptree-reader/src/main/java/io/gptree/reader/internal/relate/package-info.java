/**
 * The relations beyond intersects, decided on the index without loading a feature.
 *
 * <p>Each relation is a {@code Rule} about a few {@code TopologyFlags}, such as "the feature has a point outside the query".
 * The edges of two shapes cut the plane into points, stretches and faces, and a fact is proven by one of those. Away
 * from where the two boundaries meet, a path is wholly in or out of the other shape, so its first vertex speaks for it.
 * Where they do meet, the {@code EdgeStar} of edges round the {@code ExactPoint} shows every stretch and face that ends there.
 * Nothing relies on a ring's direction, or on a shape being valid.
 *
 * <p>{@code RelationSearch} runs the steps, and keeps what is known of each feature in {@code Candidates}. {@code
 * RimWalk} visits the leaves on the query's edges, where {@code Contacts} finds the places to look at. The {@code
 * TopologyComputer} fills in the star at each, from the {@code LeafFeatures} and the {@code QueryRegion}. {@code InsideScan} then takes
 * the paths that start inside the query, and {@code StoredPaths} finds any that start outside. {@code Seams} settles
 * what is left, which happens only where a shape's own polygons touch or overlap, and {@code BuriedEdges} spares it repeating itself.
 */
@NullMarked
package io.gptree.reader.internal.relate;

import org.jspecify.annotations.NullMarked;
