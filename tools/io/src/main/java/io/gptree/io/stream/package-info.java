/**
 * Any format in, any format out. {@code Inputs} recognises an input and opens its reader, which a {@code Source} holds,
 * and a {@code Rereadable} can start again. A {@code Pipeline} takes its records through a step on all cores, by a {@code
 * OrderedExecutor}, and tells {@code BadRecords} of the bad ones. {@code Format} opens a writer. Not API.
 */
@NullMarked
package io.gptree.io.stream;

import org.jspecify.annotations.NullMarked;
