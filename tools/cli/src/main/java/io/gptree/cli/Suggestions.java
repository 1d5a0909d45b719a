package io.gptree.cli;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.ToIntFunction;

/** Guesses what a mistyped word was meant to be. */
final class Suggestions {
    private Suggestions() {}

    /** The end of a message, or empty if no word is near enough. */
    static String about(String typed, Collection<String> known) {
        String bare = bare(typed);
        ToIntFunction<String> cost = word -> bare.length() >= 3 && bare(word).startsWith(bare)
                ? Math.min(1, distance(bare, bare(word)))
                : distance(bare, bare(word));
        return known.stream()
                .filter(word -> cost.applyAsInt(word) <= (bare.length() + 1) / 3)
                .min(Comparator.comparingInt(cost))
                .map(word -> "; did you mean " + word + "?")
                .orElse("");
    }

    private static String bare(String word) {
        return word.toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
    }

    /** The fewest letters to add, drop, change or swap with their neighbour. */
    private static int distance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                edits[i][j] = Math.min(
                        Math.min(edits[i - 1][j], edits[i][j - 1]) + 1,
                        edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
