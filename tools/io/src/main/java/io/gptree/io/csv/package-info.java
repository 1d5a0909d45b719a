/**
 * CSV and its relatives. {@code TableLayout} works out the {@code CsvDialect} and the {@code GeometryColumns} from a
 * sample, and {@code TableReader} then streams the {@code CsvRows}. For a join, {@code PlainLines} and {@code
 * PlainPoints} let it pass on whole blocks of text. {@code CsvWriter} writes. Not API.
 */
@NullMarked
package io.gptree.io.csv;

import org.jspecify.annotations.NullMarked;
