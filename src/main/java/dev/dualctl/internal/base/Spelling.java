package dev.dualctl.internal.base;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** How files spell names, and what a misspelt one was meant to be. */
public final class Spelling {
    private Spelling() {}

    /** {@code WHITE_NOISE} is {@code white-noise} in a file. */
    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The known word within a few slips of {@code word}, if there is one. */
    public static Optional<String> nearest(String word, Collection<String> known) {
        return known.stream()
                .filter(other -> distance(word, other) <= (other.length() + 1) / 3)
                .min(Comparator.comparingInt(other -> distance(word, other)));
    }

    /** Levenshtein's distance, whatever the case. */
    private static int distance(String first, String second) {
        String a = first.toLowerCase(Locale.ROOT);
        String b = second.toLowerCase(Locale.ROOT);
        int[] above = new int[b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            int[] row = new int[b.length() + 1];
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    row[j] = i + j;
                } else {
                    int replace = above[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                    row[j] = Math.min(replace, 1 + Math.min(above[j], row[j - 1]));
                }
            }
            above = row;
        }
        return above[b.length()];
    }
}
