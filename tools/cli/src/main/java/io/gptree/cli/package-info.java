/**
 * The {@code gptree} command. {@code Main} runs a subcommand, and turns a failure into one line and an exit status. Each job has a
 * package below. Not API.
 */
@NullMarked
package io.gptree.cli;

import org.jspecify.annotations.NullMarked;
