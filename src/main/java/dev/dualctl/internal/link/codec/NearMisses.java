package dev.dualctl.internal.link.codec;

import dev.dualctl.internal.base.Spelling;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Warns once of each field of a frame that is ignored, but looks like a slip for a known one that the frame lacks. */
public final class NearMisses {
    /** A peer that keeps inventing names gets no more looks than this. */
    private static final int MAX_NAMES = 64;

    private final Consumer<String> warnings;
    private final Set<String> examined = new HashSet<>();

    public NearMisses(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    boolean isNew(String name) {
        return examined.size() < MAX_NAMES && !examined.contains(name);
    }

    void examine(String name, List<String> absent) {
        if (isNew(name)) {
            examined.add(name);
            Spelling.nearest(name, absent)
                    .ifPresent(known -> warnings.accept(
                            "the field " + name + " of a frame is ignored; did you mean " + known + "?"));
        }
    }
}
