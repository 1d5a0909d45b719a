/**
 * Checks of a whole file. {@code Verifier} checks the geometry and the features, and then has {@code TreeVerifier}
 * check the tree against them. Both compare sets in constant memory, as sums of {@code Fingerprint}s.
 */
@NullMarked
package io.gptree.reader.internal.verify;

import org.jspecify.annotations.NullMarked;
