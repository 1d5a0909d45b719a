/** The parts that hold or touch a point. */
@NullMarked
package io.gptree.reader.internal.locate;

import org.jspecify.annotations.NullMarked;
