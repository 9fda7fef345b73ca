package dev.dualctl.internal.strategy.limits;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;

/** s⁺ = A s + B u + c under a {@code LinearLaw}, with w = (s, r, 1). */
final class StateLoop implements LoopModel {
    private final LinearSystem system;
    private final int size;
    private final Matrix feedback;
    private final Matrix onInputs;
    private final double[][] closedLoop;

    /** (I − A + B K)⁻¹. */
    private final Matrix settling;

    private final Matrix noise;
    private final double[] next;

    StateLoop(Estimate estimate, ControlLaw law, Settings settings) {
        system = Models.stacked(estimate, settings);
        Matrix gain = law.steadyGain();
        size = system.states();
        int references = settings.stateCount() + 1;
        // u = ū − K (s − s̄).
        feedback =
                gain.times(-1).beside(gain.beside(Matrix.identity(gain.rows())).times(law.target()));
        Matrix open = system.a()
                .padded(size, size + references - 1)
                .beside(estimate.offset().padded(size, 1));
        closedLoop = open.plus(system.b().times(feedback)).toRows();
        settling = Linear.solve(Matrix.identity(size).minus(system.closedLoop(gain)), Matrix.identity(size));
        onInputs = system.b().transpose();
        noise = estimate.noise();
        next = new double[size];
    }

    @Override
    public double[] input(int input) {
        return feedback.block(input, 0, 1, feedback.columns()).toArray();
    }

    @Override
    public double[] state(int state) {
        double[] row = new double[feedback.columns()];
        row[state] = 1;
        return row;
    }

    @Override
    public void stepBack(double[] row, double[] effects) {
        System.arraycopy(row, 0, next, 0, size);
        Arrays.fill(row, 0, size, 0);
        for (int i = 0; i < size; i++) {
            Kernels.addTo(row, next[i], closedLoop[i], row.length);
        }
        Arrays.fill(effects, 0);
        onInputs.addProduct(1, next, effects);
    }

    @Override
    public double variance(double[] row) {
        return noise.form(row, row);
    }

    @Override
    public Rest rest(int signal) {
        int n = noise.rows();
        int m = onInputs.rows();
        Matrix row =
                Matrix.column(signal < n ? state(signal) : input(signal - n)).transpose();
        Matrix onState = row.block(0, 0, 1, size).times(settling);
        Matrix onReferences = row.block(0, size, 1, n + 1)
                .plus(onState.times(Matrix.of(closedLoop).block(0, size, size, n + 1)));
        return new Rest(
                Matrix.zeros(1, size).beside(onReferences),
                onState.times(onInputs.transpose()).plus(Matrix.of(1, m, (unused, j) -> j == signal - n ? 1 : 0)),
                0);
    }

    @Override
    public Matrix stepResponse(int steps) {
        Matrix response = system.b();
        for (int t = 1; t < steps; t++) {
            response = system.b().plus(system.a().times(response));
        }
        return response.block(0, 0, noise.rows(), response.columns());
    }
}
