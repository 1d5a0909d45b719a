/**
 * The walks of the tree. {@code RangeSearch} finds what meets a zone, with a {@code PointLocator} for what holds a
 * point and a {@code RangeWalk} for the rest. The walk hands the leaves on the rim to a {@code LeafScan}, and the parts
 * that it accepts to {@code Matches}, which passes each on once to {@code Hits}, where parts become ids.
 *
 * <p>{@code NearestSearch} is kNN, over a {@code Frontier}, into a {@code NearestList}. From a point it first tries the
 * quicker {@code OutwardSearch}. A {@code Trace} records a walk for {@code explain}. A {@code JoinProbe} asks about a
 * feature of another file without loading it.
 */
@NullMarked
package io.gptree.reader.internal.search;

import org.jspecify.annotations.NullMarked;
