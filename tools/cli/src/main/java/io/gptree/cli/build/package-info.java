/** {@code gptree build}. */
@NullMarked
package io.gptree.cli.build;

import org.jspecify.annotations.NullMarked;
