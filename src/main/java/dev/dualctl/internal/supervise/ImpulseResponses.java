package dev.dualctl.internal.supervise;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** What an estimate of the predictor expects of a law, from the loop's responses to an innovation, a probe and a load. */
public final class ImpulseResponses {
    /** The responses are followed for this many times the lags. */
    private static final int LENGTH = 2;

    /** A loop is unstable if the second half of its response costs this many times the first. A ramp's costs 7 times. */
    private static final double GROWTH = 8;

    /** The sums of a response's cost, of the outputs' share, of the cost times its step, and of the cost in its second half. */
    private record Sums(double cost, double outputCost, double moment, double lateCost) {}

    private final IncrementLayout layout;
    private final Cost cost;
    private final double[][] theta;
    private final double[][] gain;
    private final double[][] holding;

    private ImpulseResponses(ArxEstimate estimate, ControlLaw law, Cost cost) {
        this.cost = cost;
        layout = estimate.layout();
        theta = estimate.theta().toRows();
        boolean incremental = law instanceof IncrementalLaw;
        gain = (incremental ? law.steadyGain() : onIncrements(law.steadyGain())).toRows();
        holding = (incremental ? law.target() : layout.onLevels()).toRows();
    }

    /** A gain on s as a gain on ξ. A past value is the present one less the increments since. */
    private Matrix onIncrements(Matrix onStates) {
        int n = layout.outputs();
        int m = layout.inputs();
        Matrix weights = layout.onErrors(onStates.block(0, 0, m, n));
        if (onStates.columns() == n) {
            return weights;
        }
        // Only the cost of a move gives a history to a model of states that can give way to outputs, and then it is one
        // step.
        Matrix onLast = onStates.block(0, n, m, n);
        return weights.plus(layout.onErrors(onLast))
                .minus(layout.onIncrements(onLast, 0))
                .plus(onStates.block(0, 2 * n, m, m).times(layout.onLevels()));
    }

    /** What a step's innovations cost within two histories, whether or not the loop settles. */
    public static double earlyCost(ArxEstimate estimate, ControlLaw law, Cost cost) {
        ImpulseResponses loop = new ImpulseResponses(estimate, law, cost);
        return IntStream.range(0, loop.layout.outputs())
                .mapToDouble(i -> estimate.equations().get(i).noise() * loop.follow(i).cost)
                .sum();
    }

    /** Nothing if the law does not stabilise the estimate. */
    public static Optional<CostForecast> forecast(ArxEstimate estimate, ControlLaw law, Cost cost) {
        ImpulseResponses loop = new ImpulseResponses(estimate, law, cost);
        int outputs = loop.layout.outputs();
        double mean = 0;
        double outputCost = 0;
        double noiseCost = 0;
        double late = 0;
        for (int i = 0; i < outputs; i++) {
            Sums sums = loop.follow(i);
            double noise = estimate.equations().get(i).noise();
            mean += noise * sums.cost;
            outputCost += noise * sums.outputCost;
            noiseCost += noise * cost.q().get(i, i);

            late += noise * sums.lateCost;
        }
        if (!(late <= GROWTH * (mean - late))) {
            return Optional.empty();
        }
        double[] prices = new double[loop.layout.inputs()];
        Arrays.setAll(prices, j -> loop.follow(outputs + j).cost);
        double settling = IntStream.range(0, prices.length)
                .mapToObj(j -> loop.follow(loop.layout.signals() + j))
                .mapToDouble(load -> load.cost > 0 ? load.moment / load.cost : 1)
                .max()
                .orElseThrow();
        Matrix price = Matrix.diagonal(prices);
        Matrix probe = law.periodic()
                .times(law.periodic().transpose())
                .times(1.0 / Math.max(1, law.periodic().columns()))
                .plus(law.policy().segments().get(0).probe());
        return Optional.of(
                new CostForecast(Optional.empty(), price, mean, outputCost, noiseCost, settling, price.dot(probe)));
    }

    /** From a unit impulse in a signal. Beyond the signals come the steps of a load at each input. */
    private Sums follow(int signal) {
        double[] past = new double[layout.size()];
        double[] error = new double[layout.outputs()];
        double[] effort = new double[layout.inputs()];
        double[] moves = new double[layout.inputs()];
        double[] increments = new double[layout.outputs()];
        double sum = 0;
        double outputCost = 0;
        double moment = 0;
        double late = 0;
        int steps = LENGTH * layout.lags();
        for (int t = 0; t < steps; t++) {
            for (int j = 0; j < moves.length; j++) {
                effort[j] = (t == 0 && signal == error.length + j ? 1 : 0) - Kernels.dot(gain[j], past, 0);
                moves[j] = effort[j] - Kernels.dot(holding[j], past, 0);
            }
            double stage = cost.at(error, effort);
            sum += stage;
            outputCost += cost.q().form(error, error);
            moment += t * stage;
            late += 2 * t >= steps ? stage : 0;
            for (int i = 0; i < error.length; i++) {
                boolean isLoaded = signal >= layout.signals() && t < layout.lags();
                increments[i] = isLoaded
                        ? theta[i][layout.input(signal - layout.signals()) + t]
                        : t == 0 && signal == i ? 1 : 0;
            }
            layout.advance(past, theta, moves, increments);
            System.arraycopy(past, layout.output(0), error, 0, error.length);
        }
        return new Sums(sum, outputCost, moment, late);
    }
}
