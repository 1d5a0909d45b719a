/**
 * The tree. Everything reads it through a {@code Cursor}, which stands on one node. A {@code Leaf} gives its {@code Boxes}
 * and each {@code Entry}. {@code Nodes}, {@code LeafRecord}, {@code InteriorList} and {@code Runs} know the bytes, and only the writer sees those.
 */
@NullMarked
package io.gptree.format.internal.tree;

import org.jspecify.annotations.NullMarked;
