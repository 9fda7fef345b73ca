package dev.dualctl.internal.config;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.ZeroOrderHold;
import dev.dualctl.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The keys that plants, priors and design problems share. */
final class ModelKeys {
    /** The keys of a linear plant. Those from {@code information} on are what {@code fit} adds. */
    static final List<String> LINEAR = List.of(
            "states",
            "inputs",
            "A",
            "B",
            "continuous",
            "offset",
            "noise",
            "x0",
            "cost",
            "startGain",
            "error",
            "information",
            "samples",
            "standardErrors",
            "diagnostics",
            "warnings");

    private ModelKeys() {}

    /** Reads names, or a count that stands for x1, x2 and so on. */
    static List<String> names(Value value, String prefix, int max) {
        if (!value.isList()) {
            if (!value.isNumber()) {
                throw value.expected("a list of names, or a count");
            }
            return numbered(prefix, value.count(1, max));
        }
        List<String> names = new ArrayList<>();
        for (Value item : value.list()) {
            if (names.contains(item.text())) {
                throw item.refuse("expected distinct names, found " + item.text() + " twice");
            }
            names.add(item.text());
        }
        if (names.isEmpty() || names.size() > max) {
            throw value.refuse("expected 1 to " + max + " names, found " + names.size());
        }
        return List.copyOf(names);
    }

    static List<String> numbered(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(i -> prefix + i).toList();
    }

    /** Reads A and B, which set the sizes. Where both are numbers, {@code x0} or {@code noise} does. */
    static LinearSystem system(Section section) {
        Section dynamics = dynamics(section);
        int n = Stream.of(dynamics.find("A"), dynamics.find("B"), section.find("x0"), section.find("noise"))
                .flatMap(Optional::stream)
                .flatMapToInt(value -> MatrixForm.of(value).rows().stream())
                .findFirst()
                .orElse(1);
        int m = MatrixForm.of(dynamics.get("B")).columns().orElse(n);
        checkSizes(n, dynamics.get("A"), m, dynamics.get("B"));
        return system(section, n, m);
    }

    static void checkSizes(int n, Source a, int m, Source b) {
        if (n > Settings.MAX_STATES) {
            throw a.refuse("expected at most " + Settings.MAX_STATES + " states, found " + n);
        }
        if (m > Settings.MAX_INPUTS) {
            throw b.refuse("expected at most " + Settings.MAX_INPUTS + " inputs, found " + m);
        }
    }

    /** Reads {@code A} and {@code B}, or {@code continuous: {A, B, sampleTime}}, of known sizes. */
    static LinearSystem system(Section section, int n, int m) {
        Section dynamics = dynamics(section);
        LinearSystem given = new LinearSystem(
                dynamics.get("A").matrix(n, n), dynamics.get("B").matrix(n, m));
        if (!section.has("continuous")) {
            return given;
        }
        Value sampleTime = dynamics.get("sampleTime");
        LinearSystem sampled = ZeroOrderHold.sample(given, sampleTime.seconds());
        if (!sampled.theta().isFinite()) {
            throw sampleTime.refuse("expected a shorter time: the plant grows beyond any number within one sample");
        }
        return sampled;
    }

    /** The section that has A and B. */
    static Section dynamics(Section section) {
        if (section.has("continuous") && (section.has("A") || section.has("B"))) {
            throw section.get("continuous").refuse("expected A and B either in here or beside it, found both");
        }
        return section.find("continuous")
                .map(value -> value.section("A", "B", "sampleTime"))
                .orElse(section);
    }

    /** Reads {@code {Q, R, N}}. Tolerances per signal may stand for Q and for R. */
    static Cost cost(Value value, int n, int m) {
        return cost(value, Measured.STATE, n, m);
    }

    static Cost cost(Value value, Measured measured, int n, int m) {
        return cost(value.section("Q", "R", "N", measured.tolerance(), "inputTolerance"), measured, n, m);
    }

    /** It may also have {@code preferredInput}, and the key that {@link #moveWeights} reads. */
    static Cost controllerCost(Value value, Measured measured, int n, int m) {
        return cost(
                value.section("Q", "R", "N", measured.tolerance(), "inputTolerance", "moveTolerance", "preferredInput"),
                measured,
                n,
                m);
    }

    /** The inverses of {@code moveTolerance}, in which null leaves an input's moves free. */
    static Optional<Matrix> moveWeights(Value cost, int m) {
        return Optional.ofNullable(cost.entries().get("moveTolerance"))
                .filter(value -> !value.isNull())
                .map(value -> {
                    Matrix tolerances = tolerances(value, m, true);
                    return Matrix.of(m, 1, (j, unused) -> 1 / tolerances.get(j, 0));
                });
    }

    /** Infinite for a null, where that is allowed. */
    private static Matrix tolerances(Value value, int size, boolean optional) {
        Matrix given = optional ? value.vectorWithNulls(size) : value.vector(size);
        if (Arrays.stream(given.toArray()).anyMatch(tolerance -> tolerance <= 1e-150 || tolerance >= 1e150)) {
            throw value.refuse("expected positive tolerances, "
                    + (Arrays.stream(given.toArray()).anyMatch(tolerance -> tolerance <= 0)
                            ? ""
                            : "from 1e-150 to 1e150, ")
                    + "found " + given.transpose());
        }
        return Matrix.of(size, 1, (i, j) -> Double.isNaN(given.get(i, 0)) ? Double.POSITIVE_INFINITY : given.get(i, 0));
    }

    private static Cost cost(Section section, Measured measured, int n, int m) {
        Matrix q = section.has(measured.tolerance())
                ? bryson(section, measured.tolerance(), "Q", n)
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
        double[] weights = tolerances(value, size, weightKey.equals("Q")).toArray();
        Arrays.setAll(weights, i -> 1 / (weights[i] * weights[i]));
        return Matrix.diagonal(weights);
    }
}
