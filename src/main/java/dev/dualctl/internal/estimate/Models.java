package dev.dualctl.internal.estimate;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Translates between the user's terms and the estimator's: an estimate as a model, and a prior as rows to learn from. */
public final class Models {
    private Models() {}

    /** An estimate as a model of the measured states. Past values count as present ones, which keeps equilibria. */
    public static LinearModel of(Estimate estimate, Settings settings) {
        Matrix theta = estimate.withoutOffset().theta().times(StackedState.atRest(settings));
        return new LinearModel(LinearSystem.of(theta), estimate.offset(), estimate.noise());
    }

    /** An estimate as a system in s. */
    public static LinearSystem stacked(Estimate estimate, Settings settings) {
        return StackedState.system(estimate.withoutOffset().theta(), settings);
    }

    /** The user's prior on (1, s, u). It holds that the past has no effect, as firmly as it holds the rest. */
    public static Prior prior(Settings settings) {
        int n = settings.stateCount();
        int width = 1 + StackedState.size(settings) + settings.inputCount();
        if (settings.prior().isEmpty()) {
            return new Prior(Matrix.zeros(n, width), Matrix.zeros(width, width), settings.noise());
        }
        Settings.Prior prior = settings.prior().get();
        int d = n + settings.inputCount();
        Matrix given = prior.information();
        if (given.rows() == d) {
            double offsetSamples = prior.offset().isPresent() ? 1 : 0;
            given = given.padded(d + 1, d + 1)
                    .plus(Matrix.of(d + 1, d + 1, (i, j) -> i == d && j == d ? offsetSamples : 0));
        }
        Matrix present = Matrix.of(
                width,
                d + 1,
                (i, j) -> (i == 0
                                ? j == d
                                : StackedState.isPresent(settings, i - 1) && StackedState.signal(settings, i - 1) == j)
                        ? 1
                        : 0);
        Matrix root = Symmetric.root(present.sandwich(given)).transpose();
        Matrix theta = prior.system().theta().beside(prior.offset().orElse(Matrix.zeros(n, 1)));
        return new Prior(theta.times(present.transpose()), withPast(settings, root), settings.noise());
    }

    private static Matrix withPast(Settings settings, Matrix root) {
        int n = settings.stateCount();
        return Matrix.of(root.rows(), root.rows(), (i, j) -> {
            if (i != j || i == 0 || StackedState.isPresent(settings, i - 1)) {
                return root.get(i, j);
            }
            int signal = StackedState.signal(settings, i - 1);
            int now = 1 + (signal < n ? signal : StackedState.size(settings) + signal - n);
            return root.get(now, now);
        });
    }

    /** A plausible size for each entry of (s, u, x⁺): the one that costs 1, which follows any change of units. */
    public static Matrix units(Settings settings) {
        double[] sizes = tolerances(settings.cost()).toArray();
        return StackedState.atRest(settings)
                .times(Matrix.column(sizes))
                .above(Matrix.copyOf(settings.stateCount(), 1, sizes, 0));
    }

    /** For each measured signal and each input, the size that costs 1; or 1, if it costs nothing. */
    public static Matrix tolerances(Cost cost) {
        double[] sizes = Symmetric.deviations(cost.weight());
        Arrays.setAll(sizes, i -> sizes[i] > 0 ? 1 / sizes[i] : 1);
        return Matrix.column(sizes);
    }

    /** A draw of θ − θ̂ from a posterior without an offset. It leaves alone what is known. */
    public static Matrix plausibleError(Estimate estimate, Settings settings, Noise random) {
        return estimate.parameters()
                .flatMap(known -> Parametrisation.of(settings).map(shape -> shape.plausibleError(known, random)))
                .orElseGet(() -> estimate.plausibleError(random));
    }

    /** The standard deviation of each entry of θ̂. */
    public static Matrix deviations(Estimate estimate, Settings settings) {
        Matrix uncertainty = estimate.uncertainty();
        Optional<List<Matrix>> modes = estimate.parameters()
                .flatMap(known -> Parametrisation.of(settings).map(shape -> shape.errorModes(known)));
        int first = estimate.affine() ? 1 : 0;
        return Matrix.of(
                estimate.theta().rows(),
                uncertainty.rows(),
                (i, j) -> Math.sqrt(
                        modes.isEmpty() || j < first
                                ? estimate.noise().get(i, i) * uncertainty.get(j, j)
                                : modes.get().stream()
                                        .mapToDouble(mode -> mode.get(i, j - first) * mode.get(i, j - first))
                                        .sum()));
    }
}
