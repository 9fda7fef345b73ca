package dev.dualctl.internal.strategy.limits;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Follows one signal of a {@link LoopModel} into the future, a step at a time. */
final class Forecast {
    private final LoopModel loop;
    private final double[] row;

    /** Its response to a unit addition to each input, by the steps since. */
    private final List<double[]> impulses = new ArrayList<>();

    private final int signal;
    private final boolean isInput;
    private double variance;

    private Forecast(LoopModel loop, int signal, boolean isInput, double[] direct) {
        this.loop = loop;
        this.signal = signal;
        this.isInput = isInput;
        row = isInput ? loop.input(signal) : loop.state(signal);
        impulses.add(direct);
    }

    static Forecast ofInput(LoopModel loop, int input, int inputs) {
        double[] direct = new double[inputs];
        direct[input] = 1;
        return new Forecast(loop, input, true, direct);
    }

    static Forecast ofState(LoopModel loop, int state, int inputs) {
        return new Forecast(loop, state, false, new double[inputs]);
    }

    /** Its number among the inputs, or else among the states. */
    int signal() {
        return signal;
    }

    boolean isInput() {
        return isInput;
    }

    /** How many steps ahead it is. */
    int step() {
        return impulses.size() - 1;
    }

    void advanceTo(int step) {
        while (step() < step) {
            double[] impulse = new double[impulses.get(0).length];
            variance += loop.variance(row);
            loop.stepBack(row, impulse);
            impulses.add(impulse);
        }
    }

    /** The signal at that step, as a row on the present w. */
    double[] row() {
        return row.clone();
    }

    /** What an addition of 1 to an input, so many steps from now, adds to the signal at that step. */
    double impulse(int input, int when) {
        return when > step() ? 0 : impulses.get(step() - when)[input];
    }

    /** The same for an addition to each input that lasts, as a row. */
    Matrix lasting() {
        double[] sum = new double[impulses.get(0).length];
        impulses.forEach(impulse -> Kernels.add(sum, 1, impulse, sum));
        return Matrix.column(sum).transpose();
    }

    /** Whether the present inputs reach it by that step. */
    boolean isReached() {
        return Arrays.stream(impulses.get(step())).anyMatch(effect -> effect != 0);
    }

    /** The standard deviation that the noise until then gives it. */
    double deviation() {
        return Math.sqrt(variance);
    }
}
