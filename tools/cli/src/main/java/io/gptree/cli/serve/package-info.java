/** The flags of {@code serve}. The server itself is a module of its own. */
@NullMarked
package io.gptree.cli.serve;

import org.jspecify.annotations.NullMarked;
