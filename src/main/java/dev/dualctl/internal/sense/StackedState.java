package dev.dualctl.internal.sense;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.settings.Settings;

/**
 * Translates between the user's n states and the stacked state s = (x_t, x_t−1, …, x_t−k, u_t−1, …, u_t−k) that the
 * controller works with. Without history, s is x.
 */
public final class StackedState {
    private StackedState() {}

    public static int size(Settings settings) {
        return settings.stateCount() + settings.history() * (settings.stateCount() + settings.inputCount());
    }

    /** A θ on (s, u) as a system in s: the learnt rows above those that shift the history along. */
    public static LinearSystem system(Matrix learnt, Settings settings) {
        int n = settings.stateCount();
        int m = settings.inputCount();
        int size = size(settings);
        int firstInput = n * (settings.history() + 1);
        return LinearSystem.of(Matrix.of(size, size + m, (i, j) -> {
            int source = i < firstInput ? i - n : i < firstInput + m ? size + i - firstInput : i - m;
            return i < n ? learnt.get(i, j) : j == source ? 1 : 0;
        }));
    }

    /** A gain on the s of one history as a gain on that of a longer one. */
    public static Matrix withHistory(Matrix gain, Settings shorter, Settings longer) {
        int m = gain.rows();
        int states = shorter.stateCount() * (shorter.history() + 1);
        return gain.block(0, 0, m, states)
                .padded(m, longer.stateCount() * (longer.history() + 1))
                .beside(gain.block(0, states, m, m * shorter.history()).padded(m, m * longer.history()));
    }

    public static Cost cost(Settings settings) {
        int size = size(settings);
        Cost cost = settings.cost();
        int m = settings.inputCount();
        Cost plain =
                new Cost(cost.q().padded(size, size), cost.r(), cost.cross().padded(size, m));
        if (settings.moveWeights().isZero()) {
            return plain;
        }
        int lastInput = settings.stateCount() * (settings.history() + 1);
        Matrix moves = Matrix.of(
                m,
                size + m,
                (j, at) -> settings.moveWeights().get(j, 0) * (at == size + j ? 1 : at == lastInput + j ? -1 : 0));
        return Cost.of(plain.weight().plus(moves.transpose().times(moves)), size);
    }

    /** A weight on (x, u) as one on (s, u) that weighs each past value as it does the present one. */
    public static Matrix weight(Settings settings, Matrix weight) {
        int d = size(settings) + settings.inputCount();
        return Matrix.of(
                d,
                d,
                (i, j) -> i == j || (isPresent(settings, i) && isPresent(settings, j))
                        ? weight.get(signal(settings, i), signal(settings, j))
                        : 0);
    }

    /** Maps (x, u) to the (s, u) of a plant that rests there. */
    public static Matrix atRest(Settings settings) {
        int d = settings.stateCount() + settings.inputCount();
        return Matrix.of(size(settings) + settings.inputCount(), d, (i, j) -> signal(settings, i) == j ? 1 : 0);
    }

    /** The target of a law that has no model: the setpoint itself, with a given input. */
    public static Matrix holding(Settings settings, Matrix input) {
        int n = settings.stateCount();
        Matrix inputRows = Matrix.zeros(input.rows(), n).beside(input);
        return atRest(settings).times(Matrix.identity(n).padded(n, n + 1).above(inputRows));
    }

    /** Which entry of (x, u) an entry of (s, u) is a present or past value of. */
    public static int signal(Settings settings, int index) {
        int n = settings.stateCount();
        int firstInput = n * (settings.history() + 1);
        return index < firstInput ? index % n : n + (index - firstInput) % settings.inputCount();
    }

    public static boolean isPresent(Settings settings, int index) {
        return index < settings.stateCount() || index >= size(settings);
    }
}
