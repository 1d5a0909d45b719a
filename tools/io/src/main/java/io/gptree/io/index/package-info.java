/**
 * An index as an input: to a build through the {@code IndexReader}, and to a join as {@code IndexRows}. Not API.
 */
@NullMarked
package io.gptree.io.index;

import org.jspecify.annotations.NullMarked;
