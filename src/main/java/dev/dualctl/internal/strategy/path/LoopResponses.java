package dev.dualctl.internal.strategy.path;

import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.actuate.LinearLaw;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a model under its law answers, from rest. Each response has a row for each error y − r and then for each input, and a column for each step.
 *
 * @param toAdditions to an addition of 1 to each input, at step 0 alone
 * @param toSetpoints to a step of 1 in each setpoint
 */
public record LoopResponses(List<Matrix> toAdditions, List<Matrix> toSetpoints) {
    private static final int MIN_STEPS = 64;
    private static final int MAX_STEPS = 1024;

    /** Responses are long enough once their second half has less than this share of their energy. */
    private static final double SETTLED = 1e-7;

    /** Gives the response to an addition and a step of the setpoints, as a row for each step. */
    private interface Loop {
        double[][] respond(double[] addition, double[] setpoint, int steps);
    }

    /**
     * Of x⁺ = A x + B u and y = C x, under u = ū − K (x − x̄).
     *
     * @param target takes a setpoint to (x̄, ū)
     */
    public static LoopResponses of(LinearSystem system, Matrix c, Matrix gain, Matrix target) {
        Matrix onSetpoint = gain.beside(Matrix.identity(gain.rows())).times(target);
        return of(c.rows(), gain.rows(), (addition, setpoint, steps) -> {
            double[][] rows = new double[steps][];
            Matrix state = Matrix.zeros(system.states(), 1);
            Matrix steady = onSetpoint.times(Matrix.column(setpoint));
            for (int t = 0; t < steps; t++) {
                Matrix input = steady.minus(gain.times(state)).plus(t == 0 ? 1 : 0, Matrix.column(addition));
                rows[t] = c.times(state)
                        .minus(Matrix.column(setpoint))
                        .above(input)
                        .toArray();
                state = system.a().times(state).plus(system.b().times(input));
            }
            return rows;
        });
    }

    public static LoopResponses of(Estimate estimate, LinearLaw law, Settings settings) {
        LinearSystem system = Models.stacked(estimate, settings);
        int n = settings.stateCount();
        return of(
                system,
                Matrix.identity(n).padded(n, system.states()),
                law.steadyGain(),
                law.target().block(0, 0, law.target().rows(), n));
    }

    public static LoopResponses of(ArxEstimate estimate, IncrementalLaw law) {
        IncrementLayout layout = estimate.layout();
        double[][] theta = estimate.theta().toRows();
        Matrix feedback = law.steadyGain().plus(law.target());
        return of(layout.outputs(), layout.inputs(), (addition, setpoint, steps) -> {
            double[][] rows = new double[steps][layout.signals()];
            double[] past = new double[layout.size()];
            IntStream.range(0, setpoint.length).forEach(i -> past[layout.output(i)] = -setpoint[i]);
            for (int t = 0; t < steps; t++) {
                double[] moves = t == 0 ? addition.clone() : new double[addition.length];
                feedback.addProduct(-1, past, moves);
                System.arraycopy(past, layout.output(0), rows[t], 0, layout.outputs());
                layout.advance(past, theta, moves, new double[layout.outputs()]);
                System.arraycopy(past, layout.level(0), rows[t], layout.outputs(), layout.inputs());
            }
            return rows;
        });
    }

    private static LoopResponses of(int outputs, int inputs, Loop loop) {
        for (int steps = MIN_STEPS; ; steps *= 2) {
            int length = steps;
            List<Matrix> toAdditions = Arrays.stream(Matrix.identity(inputs).toRows())
                    .map(unit -> Matrix.of(loop.respond(unit, new double[outputs], length))
                            .transpose())
                    .toList();
            if (steps == MAX_STEPS || toAdditions.stream().allMatch(LoopResponses::hasSettled)) {
                return new LoopResponses(
                        toAdditions,
                        Arrays.stream(Matrix.identity(outputs).toRows())
                                .map(unit -> Matrix.of(loop.respond(new double[inputs], unit, length))
                                        .transpose())
                                .toList());
            }
        }
    }

    private static boolean hasSettled(Matrix response) {
        Matrix late = response.block(0, response.columns() / 2, response.rows(), response.columns() / 2);
        return late.dot(late) < SETTLED * response.dot(response);
    }

    int steps() {
        return toAdditions.get(0).columns();
    }
}
