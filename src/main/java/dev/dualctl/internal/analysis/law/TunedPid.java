package dev.dualctl.internal.analysis.law;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/**
 * The PID of {@code start.pid} that costs least on the model of a single loop, among those with a peak sensitivity of at most 1.8. Its gains are per step.
 *
 * @param cost of a step, by a {@link ModelLoop}
 */
public record TunedPid(double kp, double ki, double kd, double peakSensitivity, double cost) {
    public static final double MAX_SENSITIVITY = 1.8;

    /** The loop's one input, and its one signal that has a cost; nothing for any other plant. */
    static OptionalInt trackedSignal(Settings settings) {
        return settings.inputCount() == 1 && settings.trackedCount() == 1
                ? IntStream.range(0, settings.stateCount())
                        .filter(settings::tracks)
                        .findFirst()
                : OptionalInt.empty();
    }

    /** Nothing if no PID is that robust on the model, as on many an unstable one. */
    static Optional<TunedPid> best(ModelLoop loop, int output, Settings settings) {
        return new Search(loop, output, settings).best();
    }

    /** A coarse grid about each possible crossover, and then Nelder and Mead's simplex on the logarithms of the gains. */
    private static final class Search {
        private static final int FREQUENCIES = 600;
        private static final double MIN_FREQUENCY = 1e-3;
        private static final int CROSSOVERS = 12;
        private static final int ROUNDS = 3;
        private static final int TRIALS = 150;

        /** The cost grows by this many times itself for each unit of excess sensitivity. */
        private static final double PENALTY = 20;

        private final ModelLoop loop;
        private final int output;
        private final Settings settings;
        private final double[] frequencies;
        private final List<Complex> plant;
        private Optional<TunedPid> best = Optional.empty();
        private int trials;

        Search(ModelLoop loop, int output, Settings settings) {
            this.loop = loop;
            this.output = output;
            this.settings = settings;
            frequencies = IntStream.range(0, FREQUENCIES)
                    .mapToDouble(k -> MIN_FREQUENCY * Math.pow(Math.PI / MIN_FREQUENCY, k / (FREQUENCIES - 1.0)))
                    .toArray();
            plant = Arrays.stream(frequencies)
                    .mapToObj(frequency -> loop.response(output, frequency))
                    .toList();
        }

        Optional<TunedPid> best() {
            for (int k = FREQUENCIES / CROSSOVERS / 2; k < FREQUENCIES; k += FREQUENCIES / CROSSOVERS) {
                for (double gain : new double[] {-1, -0.3, 0.3, 1}) {
                    double kp = gain / plant.get(k).abs();
                    for (double integral : new double[] {0.03, 0.2, 1}) {
                        penalised(kp, kp * integral * frequencies[k], 0.05 * kp / frequencies[k]);
                        penalised(kp, kp * integral * frequencies[k], 0.7 * kp / frequencies[k]);
                    }
                }
            }
            for (int round = 0; round < ROUNDS && best.isPresent(); round++) {
                refine(best.get());
            }
            return best;
        }

        private void refine(TunedPid from) {
            int end = trials + TRIALS;
            new SimplexOptimizer((iteration, before, now) -> trials >= end)
                    .optimize(
                            MaxEval.unlimited(),
                            new ObjectiveFunction(x -> penalised(
                                    from.kp * Math.exp(x[0]), from.ki * Math.exp(x[1]), from.kd * Math.exp(x[2]))),
                            GoalType.MINIMIZE,
                            new InitialGuess(new double[3]),
                            new NelderMeadSimplex(new double[] {0.3, 0.3, 0.7}));
        }

        /** Also keeps the best so far. */
        private double penalised(double kp, double ki, double kd) {
            trials++;
            double peak = 0;
            for (int k = 0; k < FREQUENCIES; k++) {
                Complex difference = new Complex(1 - Math.cos(frequencies[k]), Math.sin(frequencies[k]));
                Complex controller = difference
                        .reciprocal()
                        .multiply(ki)
                        .add(difference.multiply(kd))
                        .add(kp);
                peak = Math.max(
                        peak, 1 / controller.multiply(plant.get(k)).add(1).abs());
            }
            if (!(peak < 2 * MAX_SENSITIVITY)) {
                return Double.MAX_VALUE;
            }
            double cost = loop.cost(
                    StateSpaceLaw.ofPid(new Settings.Pid(onOutput(kp), onOutput(ki), onOutput(kd)), settings));
            if (peak <= MAX_SENSITIVITY && cost < best.map(TunedPid::cost).orElse(Double.POSITIVE_INFINITY)) {
                best = Optional.of(new TunedPid(kp, ki, kd, peak, cost));
            }
            return Math.min(Double.MAX_VALUE, cost * (1 + PENALTY * Math.max(0, peak - MAX_SENSITIVITY)));
        }

        private Matrix onOutput(double gain) {
            return Matrix.of(1, settings.stateCount(), (j, i) -> i == output ? gain : 0);
        }
    }
}
