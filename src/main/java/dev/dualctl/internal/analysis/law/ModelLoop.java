package dev.dualctl.internal.analysis.law;

import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.sense.RegressorLayout;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.output.FrequencyTransform;
import dev.dualctl.internal.strategy.output.Outlook;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Prices any linear law on a learnt model, as the cost of a step under its noise, and under steps of the setpoints and of loads at the inputs
 * that come as an {@link Outlook} expects. The model is Δy⁺ = θ z, whether it was learnt from states or from outputs.
 */
final class ModelLoop {
    /** A response is followed for this many steps. */
    private static final int STEPS = 500;

    /** It has not settled if its last fifth moves by this share of all that it does. */
    private static final double UNSETTLED = 0.1;

    /** What is added to Δy in the first steps, with a column for each; a step of the setpoints; and how often that comes in a step. */
    private record Upset(Matrix forcing, Matrix setpoint, double rate) {}

    private final IncrementLayout layout;
    private final Matrix theta;
    private final Settings settings;
    private final List<Upset> upsets = new ArrayList<>();

    /** @param noises for each output, what its noise adds to Δy in the first steps */
    private ModelLoop(IncrementLayout layout, Matrix theta, List<Matrix> noises, Outlook outlook, Settings settings) {
        this.layout = layout;
        this.theta = theta;
        this.settings = settings;
        int n = layout.outputs();
        Matrix moves = Symmetric.root(outlook.setpointMove());
        for (int i = 0; i < n; i++) {
            upsets.add(new Upset(noises.get(i), Matrix.zeros(n, 1), 1));
            upsets.add(new Upset(Matrix.zeros(n, 0), moves.block(0, i, n, 1), 1 / outlook.stepsBetween()));
        }
        for (int j = 0; j < layout.inputs(); j++) {
            upsets.add(new Upset(
                    theta.block(0, layout.input(j), n, layout.lags())
                            .times(outlook.load().get(j, 0)),
                    Matrix.zeros(n, 1),
                    1 / outlook.stepsBetween()));
        }
    }

    static ModelLoop of(ArxEstimate estimate, Outlook outlook, Settings settings) {
        int n = settings.stateCount();
        List<Matrix> noises = IntStream.range(0, n)
                .mapToObj(i -> Matrix.identity(n)
                        .block(0, i, n, 1)
                        .times(Math.sqrt(estimate.equations().get(i).noise())))
                .toList();
        return new ModelLoop(estimate.layout(), estimate.theta(), noises, outlook, settings);
    }

    /** A disturbance of the state is undone in the next increment. */
    static ModelLoop of(Estimate estimate, Outlook outlook, Settings settings) {
        RegressorLayout places = RegressorLayout.of(settings);
        int n = settings.stateCount();
        int lags = settings.history() + 1;
        IncrementLayout layout = new IncrementLayout(n, settings.inputCount(), lags);
        Matrix learnt = estimate.withoutOffset().theta();
        Matrix theta = Matrix.of(
                n,
                layout.regressors(),
                (i, at) -> learnt.get(
                        i, (at / lags < n ? places.state(at % lags) : places.input(at % lags) - n) + at / lags - 1));
        Matrix root = Symmetric.root(estimate.noise());
        List<Matrix> noises = IntStream.range(0, n)
                .mapToObj(i -> root.block(0, i, n, 1).times(Matrix.column(1, -1).transpose()))
                .toList();
        return new ModelLoop(layout, theta, noises, outlook, settings);
    }

    /** Infinite for a law that does not settle the model. */
    double cost(StateSpaceLaw law) {
        return upsets.stream()
                .filter(upset -> !upset.forcing.isZero() || !upset.setpoint.isZero())
                .mapToDouble(upset -> upset.rate * cost(law, upset))
                .sum();
    }

    /** From the first input to an output, at a frequency in radians a step. */
    Complex response(int output, double frequency) {
        ComplexMatrix weights = FrequencyTransform.at(layout, frequency).ofPredictor(theta);
        int n = layout.outputs();
        ComplexMatrix gains = ComplexMatrix.of(Matrix.identity(n))
                .plus(weights.columns(0, n).times(-1, 0))
                .solve(weights.columns(n, 1));
        return new Complex(gains.real().get(output, 0), gains.imaginary().get(output, 0));
    }

    private double cost(StateSpaceLaw law, Upset upset) {
        int n = layout.outputs();
        double[][] rows = theta.toRows();
        double[] past = new double[layout.size()];
        double[] w = new double[law.d().columns()];
        System.arraycopy(upset.setpoint.toArray(), 0, w, n, layout.controlled());
        double[] z = new double[law.order()];
        double[][] errors = new double[STEPS][n];
        double[][] inputs = new double[STEPS][layout.inputs()];
        double[][] moves = new double[STEPS][layout.inputs()];
        double[] increments = new double[n];
        for (int t = 0; t < STEPS; t++) {
            System.arraycopy(past, layout.output(0), w, 0, n);
            law.c().addProduct(1, z, inputs[t]);
            law.d().addProduct(1, w, inputs[t]);
            double[] next = new double[z.length];
            law.a().addProduct(1, z, next);
            law.b().addProduct(1, w, next);
            law.l().addProduct(1, inputs[t], next);
            z = next;
            for (int i = 0; i < n; i++) {
                errors[t][i] = w[i] - upset.setpoint.get(i, 0);
                increments[i] = t < upset.forcing.columns() ? upset.forcing.get(i, t) : 0;
            }
            for (int j = 0; j < layout.inputs(); j++) {
                moves[t][j] = inputs[t][j] - past[layout.level(j)];
            }
            layout.advance(past, rows, moves[t], increments);
        }
        return price(errors, inputs, moves);
    }

    /** The inputs count from where they end. */
    private double price(double[][] errors, double[][] inputs, double[][] moves) {
        double[] effort = new double[layout.inputs()];
        double sum = 0;
        double travel = 0;
        double lateTravel = 0;
        for (int t = 0; t < STEPS; t++) {
            Kernels.add(inputs[t], -1, inputs[STEPS - 1], effort);
            sum += settings.cost().at(errors[t], effort);
            for (int j = 0; j < effort.length; j++) {
                double weighted = settings.moveWeights().get(j, 0) * moves[t][j];
                sum += weighted * weighted;
            }
            double move = settings.cost().r().form(moves[t], moves[t]);
            travel += move;
            lateTravel += 5 * t >= 4 * STEPS ? move : 0;
        }
        return Double.isFinite(sum) && lateTravel <= UNSETTLED * travel ? sum : Double.POSITIVE_INFINITY;
    }
}
