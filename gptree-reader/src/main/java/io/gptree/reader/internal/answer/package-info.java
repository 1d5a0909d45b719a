/**
 * From what a search finds to whole features. A {@code Hit} says where a feature is stored, {@code HitSource}s give those in batches, and a
 * {@code StoredFeature} reads the one that it stands on.
 */
@NullMarked
package io.gptree.reader.internal.answer;

import org.jspecify.annotations.NullMarked;
