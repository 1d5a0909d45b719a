/**
 * Why an input is refused: a {@code BadRecordException} for one record, an {@code InputException} for the whole, and
 * the {@code InputLimits} that every reader keeps to. Not API.
 */
@NullMarked
package io.gptree.io.refusal;

import org.jspecify.annotations.NullMarked;
