/**
 * Values in text. {@code Numeral} is the one grammar of numbers, and {@code IsoTime} and {@code DateText} are those of dates.
 * {@code TypedValue} reads a value as a field's type, and {@code Spelling} keeps how it was written.
 */
@NullMarked
package io.gptree.format.internal.value;

import org.jspecify.annotations.NullMarked;
