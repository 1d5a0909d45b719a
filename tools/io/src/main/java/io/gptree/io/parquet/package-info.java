/**
 * Parquet and GeoParquet. Not API.
 *
 * <p>A {@code ParquetFile} has the footer, and hands out each column's {@code Pages} one at a time, so that no row
 * group need fit the heap. {@code ParquetReader} makes records of them: {@code GeoMetadata} says where the geometry is,
 * {@code NativeGeometry} reads it if it is not WKB, and {@code ParquetValues} makes the properties.
 *
 * <p>{@code ParquetRows} writes a file, once a {@code Spool} of its rows has shown the type of each {@code OutputColumn}.
 * {@code RowGroups} then encodes them.
 */
@NullMarked
package io.gptree.io.parquet;

import org.jspecify.annotations.NullMarked;
