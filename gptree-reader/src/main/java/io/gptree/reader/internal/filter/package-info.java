/**
 * What narrows a search.
 *
 * <p>A filter is a {@code Condition}, which a {@code FilterParser} may have made: {@code Term}s on single fields, joined by a {@code
 * Junction}. The {@code Binder} turns it into a {@code Check} for one file. On an indexed field that is a {@code RankCheck}, which
 * tests {@code Ranks} that a {@code CategorySearch} has found, and whose {@code MarkList}s tell which subtrees to skip. A {@code Binding}
 * decides when those are worth finding. A search sees only the {@code PartFilter}.
 */
@NullMarked
package io.gptree.reader.internal.filter;

import org.jspecify.annotations.NullMarked;
