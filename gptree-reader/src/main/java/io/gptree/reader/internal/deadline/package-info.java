/** The time that a query has left. Every loop whose length depends on the file or the query ticks its {@code Deadline}. */
@NullMarked
package io.gptree.reader.internal.deadline;

import org.jspecify.annotations.NullMarked;
