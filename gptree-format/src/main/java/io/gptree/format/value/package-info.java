/**
 * The one model of values, on {@link io.gptree.format.FieldType}, for the other modules of GP-Tree. It is not API.
 *
 * <ul>
 *   <li>Moving: a {@code ValueBatch} makes the {@code ValueRow}s in which values go from inputs to the writer, and from the reader to outputs.
 *   <li>Parsing: {@code Numeral} for numbers, {@code IsoTime} and {@code DateText} for dates, {@code Missing} for what stands for none, and
 *       {@code TypedValue} for a value as its field's type. A cell is parsed once, and travels with its {@code Tag}. One whose meaning
 *       depends on its whole column, as 03/04/2026 and 1,234 do, travels as text, and is parsed again when the column is known.
 *   <li>Printing: {@code DoubleText}, {@code TimeLayout} and {@code TypedValue.text}. {@code Spelling} keeps how a value was written.
 *   <li>Widening: {@code Widening} of types, and {@code ValueKinds} of values that have none.
 *   <li>Comparing: {@code Numeral} and {@code IsoTime}, each with its own kind, and {@code ValueOrder} for sorting the values of answers.
 * </ul>
 */
@NullMarked
package io.gptree.format.value;

import org.jspecify.annotations.NullMarked;
