package io.gptree.reader.internal.verify;

/** A hash whose sum over a set does not depend on the order, so that two sets can be compared without being kept. */
final class Fingerprint {
    private Fingerprint() {}

    static long of(long a, long b, long c) {
        long mixed = 0;
        for (long word : new long[] {a, b, c}) {
            mixed = (mixed ^ word) * 0x9E3779B97F4A7C15L + 1;
            mixed ^= mixed >>> 29;
        }
        return mixed * 0xBF58476D1CE4E5B9L;
    }
}
