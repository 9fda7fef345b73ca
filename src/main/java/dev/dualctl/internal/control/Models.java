package dev.dualctl.internal.control;

import dev.dualctl.internal.estimate.Belief;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import java.util.Arrays;

/**
 * Translates between the user's n states and the stacked state s = (x_t, x_t−1, …, x_t−k, u_t−1, …, u_t−k) that the
 * controller works with. Without history, s is x.
 */
public final class Models {
    private Models() {}

    public static int stackedSize(Settings settings) {
        return settings.stateCount() + settings.history() * (settings.stateCount() + settings.inputCount());
    }

    /** An estimate as a model of the measured states. Past values count as present ones, which keeps equilibria. */
    public static LinearModel of(Estimate estimate, Settings settings) {
        Matrix theta = estimate.withoutOffset().theta().times(atRest(settings));
        return new LinearModel(LinearSystem.of(theta), estimate.offset(), estimate.noise());
    }

    /** An estimate as a system in s: the learnt rows above those that shift the history along. */
    static LinearSystem stacked(Estimate estimate, Settings settings) {
        return stacked(estimate.withoutOffset().theta(), settings);
    }

    /** The same for a θ on (s, u). */
    static LinearSystem stacked(Matrix learnt, Settings settings) {
        int n = settings.stateCount();
        int m = settings.inputCount();
        int size = stackedSize(settings);
        int firstInput = n * (settings.history() + 1);
        return LinearSystem.of(Matrix.of(size, size + m, (i, j) -> {
            int source = i < firstInput ? i - n : i < firstInput + m ? size + i - firstInput : i - m;
            return i < n ? learnt.get(i, j) : j == source ? 1 : 0;
        }));
    }

    /** A gain on the s of one history as a gain on that of a longer one. */
    static Matrix withHistory(Matrix gain, Settings shorter, Settings longer) {
        int m = gain.rows();
        int states = shorter.stateCount() * (shorter.history() + 1);
        return gain.block(0, 0, m, states)
                .padded(m, longer.stateCount() * (longer.history() + 1))
                .beside(gain.block(0, states, m, m * shorter.history()).padded(m, m * longer.history()));
    }

    static Cost stackedCost(Settings settings) {
        int size = stackedSize(settings);
        Cost cost = settings.cost();
        return new Cost(cost.q().padded(size, size), cost.r(), cost.cross().padded(size, settings.inputCount()));
    }

    /** A weight on (x, u) as one on (s, u) that weighs each past value as it does the present one. */
    static Matrix stackedWeight(Settings settings, Matrix weight) {
        int d = stackedSize(settings) + settings.inputCount();
        return Matrix.of(
                d,
                d,
                (i, j) -> i == j || (isPresent(settings, i) && isPresent(settings, j))
                        ? weight.get(signal(settings, i), signal(settings, j))
                        : 0);
    }

    /** Maps (x, u) to the (s, u) of a plant that rests there. */
    static Matrix atRest(Settings settings) {
        int d = settings.stateCount() + settings.inputCount();
        return Matrix.of(stackedSize(settings) + settings.inputCount(), d, (i, j) -> signal(settings, i) == j ? 1 : 0);
    }

    /** The target of a law that has no model: the setpoint itself, with a given input. */
    static Matrix holding(Settings settings, Matrix input) {
        int n = settings.stateCount();
        Matrix inputRows = Matrix.zeros(input.rows(), n).beside(input);
        return atRest(settings).times(Matrix.identity(n).padded(n, n + 1).above(inputRows));
    }

    /** The user's prior on (1, s, u). It holds that the past has no effect, as firmly as it holds the rest. */
    static Belief belief(Settings settings) {
        int n = settings.stateCount();
        int width = 1 + stackedSize(settings) + settings.inputCount();
        if (settings.prior().isEmpty()) {
            return new Belief(Matrix.zeros(n, width), Matrix.zeros(width, width), settings.noise());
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
                (i, j) -> (i == 0 ? j == d : isPresent(settings, i - 1) && signal(settings, i - 1) == j) ? 1 : 0);
        Matrix root = Symmetric.root(present.sandwich(given)).transpose();
        Matrix theta = prior.system().theta().beside(prior.offset().orElse(Matrix.zeros(n, 1)));
        return new Belief(theta.times(present.transpose()), withPast(settings, root), settings.noise());
    }

    private static Matrix withPast(Settings settings, Matrix root) {
        int n = settings.stateCount();
        return Matrix.of(root.rows(), root.rows(), (i, j) -> {
            if (i != j || i == 0 || isPresent(settings, i - 1)) {
                return root.get(i, j);
            }
            int signal = signal(settings, i - 1);
            int now = 1 + (signal < n ? signal : stackedSize(settings) + signal - n);
            return root.get(now, now);
        });
    }

    /** A plausible size for each entry of (s, u, x⁺): the one that costs 1, which follows any change of units. */
    static Matrix units(Settings settings) {
        double[] sizes = Symmetric.deviations(settings.cost().weight());
        Arrays.setAll(sizes, i -> sizes[i] > 0 ? 1 / sizes[i] : 1);
        return atRest(settings).times(Matrix.column(sizes)).above(Matrix.copyOf(settings.stateCount(), 1, sizes, 0));
    }

    /** Which entry of (x, u) an entry of (s, u) is a present or past value of. */
    private static int signal(Settings settings, int index) {
        int n = settings.stateCount();
        int firstInput = n * (settings.history() + 1);
        return index < firstInput ? index % n : n + (index - firstInput) % settings.inputCount();
    }

    private static boolean isPresent(Settings settings, int index) {
        return index < settings.stateCount() || index >= stackedSize(settings);
    }
}
