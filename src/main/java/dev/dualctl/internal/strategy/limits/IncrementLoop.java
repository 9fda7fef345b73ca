package dev.dualctl.internal.strategy.limits;

import dev.dualctl.internal.actuate.Constraints;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;
import java.util.Optional;

/** A predictor under an {@code IncrementalLaw}, with w = (ξ, r, 1). A log's constraints are derived with it, so its arithmetic is part of the log format. */
public final class IncrementLoop implements LoopModel {
    /** A predictor may have modes that never settle, as under a drifting load. So the loop counts as at rest after this many steps. */
    private static final int STEPS_TO_REST = 256;

    private final IncrementLayout layout;
    private final double[][] theta;
    private final double[] noises;
    private final double[] safeInput;
    private final double[] innovations;

    /** Δu = −(H + K) ξ. */
    private final double[][] moves;

    IncrementLoop(ArxEstimate estimate, ControlLaw law, Settings settings) {
        this(
                estimate.theta().rounded(),
                estimate.equations().stream()
                        .mapToDouble(ArxEstimate.Equation::noise)
                        .toArray(),
                settings.limits().safe(),
                law);
    }

    private IncrementLoop(Matrix predictor, double[] noises, double[] safeInput, ControlLaw law) {
        layout = new IncrementLayout(
                predictor.rows(), safeInput.length, predictor.columns() / (predictor.rows() + safeInput.length));
        theta = predictor.toRows();
        this.noises = noises;
        this.safeInput = safeInput;
        innovations = new double[layout.outputs()];
        moves = law.target().plus(law.steadyGain()).times(-1).toRows();
    }

    /** F, with the bits that it was planned with. */
    public static Matrix free(Constraints.Derivation from, ControlLaw law) {
        int outputs = from.predictor().rows();
        int inputs = from.safeInput().rows();
        LoopModel loop = new IncrementLoop(
                from.predictor(), new double[outputs], from.safeInput().toArray(), law);
        double[][] free = new double[from.rows().rows()][];
        Forecast forecast = null;
        int lastSignal = -1;
        for (int i = 0; i < free.length; i++) {
            int signal = (int) from.rows().get(i, 0);
            int step = (int) from.rows().get(i, 1);
            boolean isChange = from.rows().get(i, 2) != 0;
            int first = isChange ? step - 1 : step;
            if (forecast == null || signal != lastSignal || first < forecast.step()) {
                forecast = signal < outputs
                        ? Forecast.ofState(loop, signal, inputs)
                        : Forecast.ofInput(loop, signal - outputs, inputs);
            }
            lastSignal = signal;
            forecast.advanceTo(first);
            double[] before = forecast.row();
            forecast.advanceTo(step);
            free[i] = forecast.row();
            if (isChange) {
                Kernels.add(free[i], -1, before, free[i]);
            }
        }
        return Matrix.of(free);
    }

    @Override
    public Optional<Constraints.Derivation> derivation(Matrix rows) {
        return Optional.of(new Constraints.Derivation(Matrix.of(theta), Matrix.column(safeInput), rows));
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
    public Rest rest(int signal) {
        Forecast forecast = signal < layout.outputs()
                ? Forecast.ofState(this, signal, layout.inputs())
                : Forecast.ofInput(this, signal - layout.outputs(), layout.inputs());
        forecast.advanceTo(STEPS_TO_REST);
        return new Rest(Matrix.column(forecast.row()).transpose(), forecast.lasting(), STEPS_TO_REST);
    }

    @Override
    public Matrix stepResponse(int steps) {
        double[][] responses = new double[layout.inputs()][];
        for (int j = 0; j < responses.length; j++) {
            double[] past = new double[layout.size()];
            for (int t = 0; t < steps; t++) {
                double[] step = new double[layout.inputs()];
                step[j] = t == 0 ? 1 : 0;
                layout.advance(past, theta, step, new double[layout.outputs()]);
            }
            responses[j] = Arrays.copyOfRange(past, layout.output(0), layout.level(0));
        }
        return Matrix.of(responses).transpose();
    }
}
