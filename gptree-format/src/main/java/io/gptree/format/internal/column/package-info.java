/** What a feature has beside its coordinates: its id, its structure and its properties, and the indexes of those. */
@NullMarked
package io.gptree.format.internal.column;

import org.jspecify.annotations.NullMarked;
