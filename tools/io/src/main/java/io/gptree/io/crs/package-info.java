/**
 * Coordinate systems, as inputs name them. Not API.
 */
@NullMarked
package io.gptree.io.crs;

import org.jspecify.annotations.NullMarked;
