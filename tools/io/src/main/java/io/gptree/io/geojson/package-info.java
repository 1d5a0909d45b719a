/**
 * GeoJSON. {@code GeoJsonReader} streams a collection and {@code GeoJsonSequenceReader} a feature a line, both through
 * {@code GeoJsonObject}. {@code GeoJsonWriter} writes either. Not API.
 */
@NullMarked
package io.gptree.io.geojson;

import org.jspecify.annotations.NullMarked;
