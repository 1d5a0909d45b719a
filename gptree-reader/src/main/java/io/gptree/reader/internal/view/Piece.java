package io.gptree.reader.internal.view;

/** A point, a line or a ring, as x and y in turn. */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
record Piece(double[] xy, boolean isHole) {}
