/**
 * What {@code gptree inspect} tells: an {@code Inspection} of the sections, with the {@code TreeStats} of one walk. It
 * reads the format directly, as only {@code render} otherwise does.
 */
@NullMarked
package io.gptree.cli.inspect;

import org.jspecify.annotations.NullMarked;
