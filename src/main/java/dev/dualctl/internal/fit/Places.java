package dev.dualctl.internal.fit;

/** Where something was first seen, and how often. */
final class Places {
    private long first = Long.MAX_VALUE;
    private long count;

    void add(long place) {
        first = Math.min(first, place);
        count++;
    }

    boolean isEmpty() {
        return count == 0;
    }

    /** Such as {@code line 7 and 2 more}. */
    String describe(String word) {
        return word + " " + first + (count > 1 ? " and " + (count - 1) + " more" : "");
    }
}
