/** A stable sort of more records than the heap holds. */
@NullMarked
package io.gptree.writer.internal.sort;

import org.jspecify.annotations.NullMarked;
