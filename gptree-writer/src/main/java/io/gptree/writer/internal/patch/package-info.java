/** A patch: a build of the changes, with a note of what they take from the base. */
@NullMarked
package io.gptree.writer.internal.patch;

import org.jspecify.annotations.NullMarked;
