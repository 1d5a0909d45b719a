/**
 * Geometries as bytes and text. {@code Wkt} and {@code Wkb} parse, {@code GeometryText} prints, and every reader
 * assembles its result through {@code Geometries}. Not API.
 */
@NullMarked
package io.gptree.io.geometry;

import org.jspecify.annotations.NullMarked;
