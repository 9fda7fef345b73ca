package dev.dualctl.internal.archive;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What a part keeps, by name. It shares nothing that can change with the part.
 *
 * @param values each is a {@code Long}, a {@code Double}, text, a matrix, a law, an estimate, a predictor, or the saved state of a smaller part
 */
public record SavedState(Map<String, Object> values) {
    public static SavedState of(Stateful part) {
        Archive archive = new Archive(new LinkedHashMap<>(), false);
        part.declare(archive);
        return archive.saved();
    }

    /** A name that is missing leaves its value as it is in a new part. One of another type or size is an {@link IllegalArgumentException}. */
    public <T extends Stateful> T restoreTo(T part) {
        part.declare(new Archive(values, true));
        return part;
    }
}
