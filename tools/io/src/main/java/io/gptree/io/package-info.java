/**
 * Reads the files that people have into an index. Start at {@link io.gptree.io.FeatureSource}.
 *
 * <p>Only this package is API. Those below it serve the command line, and may change in any release. Each uses only
 * those after it: {@code build}, {@code stream}, a package for each format, with
 * {@code table} under {@code csv} and {@code parquet}, {@code file}, {@code record}, {@code crs}, {@code geometry}, {@code text}, {@code refusal}.
 */
@NullMarked
package io.gptree.io;

import org.jspecify.annotations.NullMarked;
