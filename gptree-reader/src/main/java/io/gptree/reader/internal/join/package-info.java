/** What a feature of one file intersects in another, without loading it. */
@NullMarked
package io.gptree.reader.internal.join;

import org.jspecify.annotations.NullMarked;
