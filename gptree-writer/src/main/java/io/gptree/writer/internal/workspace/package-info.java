/** What every stage works with: the settings, the threads, temporary files, and the index while it is being written. */
@NullMarked
package io.gptree.writer.internal.workspace;

import org.jspecify.annotations.NullMarked;
