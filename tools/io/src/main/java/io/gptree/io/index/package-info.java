/**
 * An index as an input. Not API.
 */
@NullMarked
package io.gptree.io.index;

import org.jspecify.annotations.NullMarked;
