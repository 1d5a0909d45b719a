/**
 * Work on all cores, with its results in order. Not API.
 */
@NullMarked
package io.gptree.io.parallel;

import org.jspecify.annotations.NullMarked;
