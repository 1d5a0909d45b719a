/** The stored coordinates, as {@code Vertices} and {@code Parts}, and the exact {@code Predicates} on them. */
@NullMarked
package io.gptree.format.internal.geometry;

import org.jspecify.annotations.NullMarked;
