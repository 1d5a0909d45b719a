/** {@code gptree join}. A {@code RowJoin} makes a query of each row, and an {@code IndexJoin} joins two indexes as they lie. */
@NullMarked
package io.gptree.cli.join;

import org.jspecify.annotations.NullMarked;
