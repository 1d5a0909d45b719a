/** Third: the tree is built over the mapped geometry. These are the first three algorithms of the paper. */
@NullMarked
package io.gptree.writer.internal.tree;

import org.jspecify.annotations.NullMarked;
