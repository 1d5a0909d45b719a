/**
 * CSV and its relatives. {@code TableLayout} works out the {@code CsvDialect} and the {@code GeometryColumns} from a
 * sample, and {@code TableReader} then streams the rows. {@code CsvWriter} writes. Not API.
 */
@NullMarked
package io.gptree.io.csv;

import org.jspecify.annotations.NullMarked;
