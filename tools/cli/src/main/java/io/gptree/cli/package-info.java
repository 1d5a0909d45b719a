/**
 * The {@code gptree} command. {@code Main} runs a {@code Subcommand} on a {@code Terminal}, and there is a class for
 * each. They share their flags as {@code ReadFlags}, {@code QuestionOptions} and {@code OutputOptions}. The queries and
 * the {@code Join} take their input from a {@code Feed}, and put a {@code Question} to the index through {@code
 * Matching}. Not API.
 */
@NullMarked
package io.gptree.cli;

import org.jspecify.annotations.NullMarked;
