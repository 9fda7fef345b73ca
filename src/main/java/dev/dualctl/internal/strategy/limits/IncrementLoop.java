package dev.dualctl.internal.strategy.limits;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;

/** A predictor under an {@code IncrementalLaw}, with w = (ξ, r, 1). */
final class IncrementLoop implements LoopModel {
    private final IncrementLayout layout;
    private final double[][] theta;
    private final double[] noises;
    private final double[] safeInput;
    private final double[] innovations;

    /** Δu = −(H + K) ξ. */
    private final double[][] moves;

    IncrementLoop(ArxEstimate estimate, ControlLaw law, Settings settings) {
        layout = estimate.layout();
        theta = estimate.theta().toRows();
        noises = estimate.equations().stream()
                .mapToDouble(ArxEstimate.Equation::noise)
                .toArray();
        safeInput = settings.limits().safe();
        innovations = new double[layout.outputs()];
        moves = law.target().plus(law.steadyGain()).times(-1).toRows();
    }

    @Override
    public double[] input(int input) {
        double[] row = Arrays.copyOf(moves[input], layout.size() + layout.outputs() + 1);
        row[layout.level(input)] += 1;
        row[row.length - 1] = safeInput[input];
        return row;
    }

    @Override
    public double[] state(int state) {
        double[] row = new double[layout.size() + layout.outputs() + 1];
        row[layout.output(state)] = 1;
        row[layout.size() + state] = 1;
        return row;
    }

    @Override
    public void stepBack(double[] row, double[] onInputs) {
        layout.stepBack(row, theta, innovations);
        for (int j = 0; j < onInputs.length; j++) {
            onInputs[j] = row[layout.input(j)];
            row[layout.input(j)] = 0;
        }
        for (int j = 0; j < onInputs.length; j++) {
            Kernels.addTo(row, onInputs[j], moves[j], layout.size());
        }
    }

    @Override
    public double variance(double[] row) {
        double sum = 0;
        for (int i = 0; i < noises.length; i++) {
            sum += noises[i] * layout.onInnovation(row, i) * layout.onInnovation(row, i);
        }
        return sum;
    }

    @Override
    public double onSetpoint(double[] row, int state) {
        return row[layout.size() + state] - row[layout.output(state)];
    }
}
