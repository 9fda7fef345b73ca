package dev.dualctl.internal.config;

import dev.dualctl.internal.control.Settings;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** The keys that plants, priors and design problems share. */
final class ModelKeys {
    private ModelKeys() {}

    /** Reads {@code A} and {@code B}, which set the sizes. Where both are numbers, {@code x0} or {@code noise} does. */
    static LinearSystem system(Section section) {
        int n = Stream.of("A", "B", "x0", "noise")
                .flatMap(key -> section.find(key).stream())
                .map(value -> MatrixForm.of(value).rows())
                .flatMapToInt(OptionalInt::stream)
                .findFirst()
                .orElse(1);
        int m = MatrixForm.of(section.get("B")).columns().orElse(n);
        if (n > Settings.MOST_STATES) {
            throw section.get("A").refuse("expected at most " + Settings.MOST_STATES + " states, found " + n);
        }
        if (m > Settings.MOST_INPUTS) {
            throw section.get("B").refuse("expected at most " + Settings.MOST_INPUTS + " inputs, found " + m);
        }
        return system(section, n, m);
    }

    /** Reads {@code A} and {@code B} of known sizes. */
    static LinearSystem system(Section section, int n, int m) {
        return new LinearSystem(section.get("A").matrix(n, n), section.get("B").matrix(n, m));
    }

    /** Reads {@code {Q, R, N}}. Tolerances per signal may stand for Q and for R. */
    static Cost cost(Value value, int n, int m) {
        Section section = value.section("Q", "R", "N", "stateTolerance", "inputTolerance");
        Matrix q = section.has("stateTolerance")
                ? bryson(section, "stateTolerance", "Q", n)
                : section.get("Q").semidefinite(n);
        Matrix r = section.has("inputTolerance")
                ? bryson(section, "inputTolerance", "R", m)
                : section.get("R").definite(m);
        Cost cost = new Cost(q, r, section.find("N").map(v -> v.matrix(n, m)).orElse(Matrix.zeros(n, m)));
        if (section.has("N") && !Symmetric.isPositiveSemidefinite(cost.weight())) {
            throw section.get("N").refuse("expected [Q N; Nᵀ R] to be positive semidefinite, but N is too large");
        }
        return cost;
    }

    /** Bryson's rule: a signal that is off by its tolerance costs 1. */
    private static Matrix bryson(Section section, String key, String weightKey, int size) {
        Value value = section.get(key);
        if (section.has(weightKey)) {
            throw value.refuse("expected either " + weightKey + " or " + key + ", found both");
        }
        double[] weights = value.vector(size).toArray();
        for (int i = 0; i < size; i++) {
            if (!(weights[i] > 1e-150 && weights[i] < 1e150)) {
                throw value.refuse("expected positive tolerances, found "
                        + value.vector(size).transpose());
            }
            weights[i] = 1 / (weights[i] * weights[i]);
        }
        return Matrix.diagonal(weights);
    }
}
