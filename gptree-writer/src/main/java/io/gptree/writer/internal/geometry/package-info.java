/** Second: the sorted parts and features become the sections of geometry and of ids. */
@NullMarked
package io.gptree.writer.internal.geometry;

import org.jspecify.annotations.NullMarked;
