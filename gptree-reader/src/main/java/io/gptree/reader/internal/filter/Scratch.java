package io.gptree.reader.internal.filter;

import io.gptree.reader.internal.deadline.Deadline;

/**
 * What testing a value needs from the thread that does it.
 *
 * @param spelling room in which a number can be spelt out
 */
record Scratch(StringBuilder spelling, Deadline deadline) {}
