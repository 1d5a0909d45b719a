/**
 * Coordinate systems. Not API.
 *
 * <p>A {@code Crs} is a {@code Datum}, a unit and perhaps a {@code Projection}, each in one canonical form, so that two
 * are the same when those are. The {@code Registry} makes one of a code. {@code Definitions} makes one of a tree of
 * {@code WktNode}s, which is parsed from WKT or converted from {@code ProjJson}.
 *
 * <p>A {@code Transform} takes geometries from one system to another, through a {@code Projector}, which is proj4j, and
 * a {@code DatumShift}. A {@code Reprojection} keeps those that lead to one target.
 *
 * <p>{@code ProjJsonWriter} describes a system to other programs.
 */
@NullMarked
package io.gptree.io.crs;

import org.jspecify.annotations.NullMarked;
