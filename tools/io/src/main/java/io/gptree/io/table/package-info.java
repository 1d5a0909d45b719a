/**
 * What text tables and Parquet share: finding the {@code GeometryColumns}, and reading their {@code Cells}. Not API.
 */
@NullMarked
package io.gptree.io.table;

import org.jspecify.annotations.NullMarked;
