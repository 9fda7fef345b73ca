package dev.dualctl.internal.web;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** The first few and the last few of any number of items. */
final class HeadAndTail<T> {
    private final int few;
    private final List<T> first = new ArrayList<>();
    private final Deque<T> last = new ArrayDeque<>();
    private long count;

    HeadAndTail(int few) {
        this.few = few;
    }

    void add(T item) {
        (count++ < few ? first : last).add(item);
        if (last.size() > few) {
            last.removeFirst();
        }
    }

    long count() {
        return count;
    }

    boolean isComplete() {
        return count <= 2L * few;
    }

    Stream<T> stream() {
        return Stream.concat(first.stream(), last.stream());
    }
}
