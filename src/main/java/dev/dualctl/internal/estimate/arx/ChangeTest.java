package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Explains the residuals of the latest rows by the step of a load, and by a {@link PlantChange}. Each explanation is the best
 * of its kind by least squares, in deviations of the noise.
 */
final class ChangeTest {
    /** Beyond the noise, an explanation must leave at most this share of what there is without it. */
    private static final double SHARE_LEFT = 0.15;

    /** A change must also explain this many noise variances more than a load, which chance does not among those tried. */
    private static final double SIGNIFICANT = 40;

    /** An input that has kept less than this share of its gain is taken to have none. */
    private static final double MIN_GAIN = 0.2;

    /** A reversed input keeps most of its strength. A weak reversal is what a poor model makes of no effect at all. */
    private static final double REVERSED_GAIN = -0.7;

    /** A large fault takes the plant where the model is less exact, so this share of its squares may stay unexplained. */
    private static final double MODEL_ERROR = 0.02;

    private record Fit(PlantChange change, double squares) {}

    private final ArxEstimate before;
    private final IncrementLayout layout;
    private final RowBuffer recent;
    private final int rows;
    private final double[][] theta;
    private final double[][] residuals;

    /** The sums of squares that the noise alone gives, that there are, and that a load leaves. */
    private final double noise;

    private double total;
    private double leftByLoad;

    /** The least that is left if some input has no effect, and which one that is. */
    private double leftByIdle = Double.POSITIVE_INFINITY;

    private int idle;
    private final Fit best;

    /** @param mayBeLoad whether a load may have come together with the end of an input's effect, as when a supply fails */
    ChangeTest(ArxEstimate before, RowBuffer recent, int rows, boolean mayBeLoad) {
        this.before = before;
        this.recent = recent;
        this.rows = rows;
        layout = before.layout();
        theta = before.theta().toRows();
        residuals = new double[layout.controlled()][rows];
        noise = (double) rows * layout.controlled();
        for (int i = 0; i < layout.controlled(); i++) {
            for (int t = 0; t < rows; t++) {
                residuals[i][t] = (row(t)[layout.output(i)] - Kernels.dot(theta[i], row(t), 0)) / deviation(i);
            }
            double squares = Kernels.dot(residuals[i], residuals[i]);
            total += squares;
            leftByLoad += squares - explainedByLoad(i, residuals[i]);
        }
        fitIdle(mayBeLoad);
        best = leftByLoad < noise + SIGNIFICANT ? new Fit(PlantChange.unknown(before, rows), leftByLoad) : bestChange();
    }

    boolean isLoad() {
        return leftByLoad - noise < 2 * SHARE_LEFT * (total - noise);
    }

    /** The change that explains the rows far better than a load or an idle input does, if there is one. Those pass, and a change costs the model. */
    Optional<PlantChange> change() {
        double leftByFault = Math.min(leftByLoad, leftByIdle) - MODEL_ERROR * total;
        boolean explains =
                best.squares - noise < SHARE_LEFT * (leftByFault - noise) && beats(best.squares, leftByFault);
        return explains ? Optional.of(best.change) : Optional.empty();
    }

    /**
     * The input, or {@link PlantChange#ALL}, whose moves have had no effect, if nothing explains the rows
     * better. That is what a seized valve looks like, and with a step of the load a failed supply.
     */
    OptionalInt idleInput() {
        boolean explains = leftByIdle - noise < 2 * SHARE_LEFT * (total - noise)
                && beats(leftByIdle, leftByLoad)
                && change().isEmpty();
        return explains ? OptionalInt.of(idle) : OptionalInt.empty();
    }

    private void fitIdle(boolean withLoad) {
        for (int input = PlantChange.ALL; input < (layout.inputs() > 1 ? layout.inputs() : 0); input++) {
            double[][] left = effect(input, 0);
            double squares = 0;
            for (int i = 0; i < left.length; i++) {
                Kernels.add(left[i], 1, residuals[i], left[i]);
                squares += Kernels.dot(left[i], left[i]) - (withLoad ? explainedByLoad(i, left[i]) : 0);
            }
            idle = squares < leftByIdle ? input : idle;
            leftByIdle = Math.min(leftByIdle, squares);
        }
    }

    /** Whether one explanation leaves fewer squares than another, by more than chance would. */
    private boolean beats(double squares, double others) {
        return others - squares > SIGNIFICANT * Math.max(1, squares / noise);
    }

    private Fit bestChange() {
        Fit best = new Fit(PlantChange.unknown(before, rows), Double.POSITIVE_INFINITY);
        for (int input = PlantChange.ALL; input < (layout.inputs() > 1 ? layout.inputs() : 0); input++) {
            double[][] present = effect(input, 0);
            for (int delay = -layout.lags() / 8; delay <= layout.lags() / 3; delay++) {
                Fit fit = fit(input, delay, present);
                best = fit.squares < best.squares ? fit : best;
            }
            Fit loaded = fitWithLoad(input, present);
            best = beats(loaded.squares, best.squares) ? loaded : best;
        }
        return best;
    }

    /** A step of a load at an input leaves that input's weights in the residuals, from a time that is not known. */
    private double explainedByLoad(int output, double[] of) {
        double explained = 0;
        for (int j = 0; j < layout.inputs(); j++) {
            for (int onset = -layout.lags(); onset < rows; onset++) {
                double correlation = 0;
                double power = Double.MIN_NORMAL;
                for (int t = Math.max(0, onset); t < Math.min(rows, onset + layout.lags()); t++) {
                    double signature = signature(output, j, t - onset);
                    correlation += signature * of[t];
                    power += signature * signature;
                }
                explained = Math.max(explained, correlation * correlation / power);
            }
        }
        return explained;
    }

    /** Least squares for the gain, with the present effect of the input replaced by a later one. */
    private Fit fit(int input, int delay, double[][] present) {
        double[][] changed = effect(input, delay);
        double squares = 0;
        double correlation = 0;
        double power = 1;
        for (int i = 0; i < residuals.length; i++) {
            for (int t = 0; t < rows; t++) {
                double left = residuals[i][t] + present[i][t] - changed[i][t];
                squares += left * left;
                correlation += left * changed[i][t];
                power += changed[i][t] * changed[i][t];
            }
        }
        // A dead time is not shown by an effect that has failed to come, until it does come.
        double gain = 1 + correlation / power;
        boolean isShown =
                power > MIN_GAIN * MIN_GAIN * Kernels.dot(stacked(present), stacked(present)) && isPlausible(gain);
        return new Fit(
                new PlantChange(before, input, delay, gain, rows),
                isShown ? squares - correlation * correlation / power : Double.POSITIVE_INFINITY);
    }

    /**
     * Least squares for the gain and a step of the load together, since a new gain also shifts the input that holds the plant. The
     * first part of a load's response would mislead the next model, so that one begins from the latest row.
     */
    private Fit fitWithLoad(int input, double[][] present) {
        double[] effect = stacked(present);
        double[] left = stacked(residuals);
        double power = 1 + Kernels.dot(effect, effect);
        Fit best = new Fit(PlantChange.unknown(before, rows), Double.POSITIVE_INFINITY);
        for (int j = 0; j < layout.inputs(); j++) {
            for (int onset = -layout.lags() / 2; onset < rows / 2; onset++) {
                double[] load = new double[effect.length];
                for (int at = 0; at < load.length; at++) {
                    load[at] = signature(at / rows, j, at % rows - onset) / deviation(at / rows);
                }
                double loadPower = Kernels.dot(load, load) + Double.MIN_NORMAL;
                double shared = Kernels.dot(load, effect) / loadPower;
                double onLoad = Kernels.dot(load, left);
                double correlation = Kernels.dot(effect, left) - shared * onLoad;
                double gain = correlation / Math.max(1, power - shared * shared * loadPower);
                double squares = total - onLoad * onLoad / loadPower - gain * correlation;
                best = squares < best.squares && isPlausible(1 + gain)
                        ? new Fit(new PlantChange(before, input, 0, 1 + gain, 1), squares)
                        : best;
            }
        }
        return best;
    }

    private static boolean isPlausible(double gain) {
        return gain > MIN_GAIN || gain < REVERSED_GAIN;
    }

    private static double[] stacked(double[][] byOutput) {
        return Arrays.stream(byOutput).flatMapToDouble(Arrays::stream).toArray();
    }

    /** What a unit step of the load at an input leaves in an output's residual, so many rows later. */
    private double signature(int output, int input, int age) {
        return age >= 0 && age < layout.lags() ? theta[output][layout.input(input) + age] : 0;
    }

    /** The part of each prediction that is due to an input with more dead time. */
    private double[][] effect(int input, int delay) {
        double[][] effect = new double[layout.controlled()][rows];
        for (int i = 0; i < effect.length; i++) {
            for (int j = Math.max(0, input); j < (input == PlantChange.ALL ? layout.inputs() : input + 1); j++) {
                int skipped = Math.max(0, -delay);
                double[] weights = Arrays.copyOfRange(
                        theta[i], layout.input(j) + skipped, layout.input(j) + layout.lags() - Math.max(0, delay));
                for (int t = 0; t < rows; t++) {
                    effect[i][t] += Kernels.dot(weights, row(t), layout.input(j) + skipped + delay) / deviation(i);
                }
            }
        }
        return effect;
    }

    private double[] row(int t) {
        return recent.row(rows - 1 - t);
    }

    private double deviation(int output) {
        return Math.sqrt(before.equations().get(output).noise());
    }
}
