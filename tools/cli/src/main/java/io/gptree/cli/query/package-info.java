/**
 * The commands that print features: {@code range}, {@code distance}, {@code knn}, {@code get} and {@code export}. A query takes its
 * geometries from a {@code Feed}, and puts a {@code Question} to the index through {@code Matching}.
 */
@NullMarked
package io.gptree.cli.query;

import org.jspecify.annotations.NullMarked;
