/** Beside the tree: the staged properties become typed columns, text ids and indexed fields. */
@NullMarked
package io.gptree.writer.internal.column;

import org.jspecify.annotations.NullMarked;
