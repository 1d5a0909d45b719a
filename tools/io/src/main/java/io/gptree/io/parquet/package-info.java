/**
 * GeoParquet. {@code GeoParquetReader} reads a row group at a time, with {@code ParquetCodecs} for its pages and {@code
 * ParquetValues} for its types. Not API.
 */
@NullMarked
package io.gptree.io.parquet;

import org.jspecify.annotations.NullMarked;
