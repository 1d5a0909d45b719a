/** What every {@code Subcommand} has: its {@code Terminal}, its {@code Progress}, and the flags and arguments that several take. */
@NullMarked
package io.gptree.cli.command;

import org.jspecify.annotations.NullMarked;
