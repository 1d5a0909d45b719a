/** First: features are checked and encoded, and wait in the sorts. */
@NullMarked
package io.gptree.writer.internal.stage;

import org.jspecify.annotations.NullMarked;
