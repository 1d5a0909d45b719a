/** What a feature of one file intersects in another, without loading it. A {@code Clearing} spares the {@code JoinProbe} most rows inside large polygons. */
@NullMarked
package io.gptree.reader.internal.join;

import org.jspecify.annotations.NullMarked;
