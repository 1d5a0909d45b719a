/**
 * Text in and out. {@code TextDecoder} and {@code Lines} read it, {@code Values} and {@code Json} make values of it,
 * and {@code Text} and {@code Numbers} make it of values. {@code Columns} matches names. Not API.
 */
@NullMarked
package io.gptree.io.text;

import org.jspecify.annotations.NullMarked;
