/**
 * Shapefiles. Not API. {@code ShapefileReader} pairs each {@code ShapeRecord}, whose {@code Rings} make its polygons, with
 * a row of the {@code DbfTable}, whose text is in one of the {@code CodePages}.
 */
@NullMarked
package io.gptree.io.shapefile;

import org.jspecify.annotations.NullMarked;
