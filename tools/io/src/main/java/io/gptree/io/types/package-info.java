/** Finds the type of each field of an input from all its values. {@code Survey} is the way in. Not API. */
@NullMarked
package io.gptree.io.types;

import org.jspecify.annotations.NullMarked;
