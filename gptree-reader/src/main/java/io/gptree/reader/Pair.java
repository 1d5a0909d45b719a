package io.gptree.reader;

/**
 * One match of a {@link GpTree#join}.
 *
 * @param id the feature that was asked about
 * @param matchId a feature that answers it
 */
public record Pair(long id, long matchId) {}
