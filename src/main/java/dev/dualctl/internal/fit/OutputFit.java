package dev.dualctl.internal.fit;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.estimate.SensorResolution;
import dev.dualctl.internal.estimate.arx.ArxData;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.estimate.arx.Information;
import dev.dualctl.internal.estimate.arx.ModelReduction;
import dev.dualctl.internal.estimate.arx.Realisation;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.sense.Increments;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.descriptive.moment.Variance;

/**
 * The model of a recording in which the whole state is not measured. It is the controller's own estimate, with the order, the
 * dead times and the noise found from the data, reduced to a few states.
 *
 * @param rivals models that the data supports about as well
 * @param output0 the first outputs, at which the plant is taken to have been at rest under {@code input0}
 * @param error how far off the step responses may be, as a share
 */
public record OutputFit(
        List<String> outputs,
        List<String> inputs,
        ArxEstimate predictor,
        Realisation model,
        List<Realisation> rivals,
        Matrix output0,
        Matrix input0,
        double error,
        OptionalDouble period,
        List<String> warnings) {
    /** A fit has more time than a design, so it looks further back. */
    private static final int MAX_LAGS = 160;

    private static final int MIN_SAMPLES = 20;

    /** The search for the structure goes on from where it ended, so many times. */
    private static final int SEARCHES = 4;

    /** A signal's tolerance is taken to be this share of its standard deviation. */
    private static final double TOLERANCE = 0.5;

    /** A sign is in doubt if this share of the rivals has the other. */
    private static final double DOUBT = 0.04;

    /** Step responses that are uncertain by more than this share come from too short or too quick an experiment. */
    private static final double ROUGH = 0.2;

    /** A value with its standard error. */
    public record Uncertain(double value, double error) {}

    /**
     * A mode of the model, in samples.
     *
     * @param timeConstant negative if the mode grows
     * @param period infinite unless it oscillates
     */
    public record Mode(Uncertain timeConstant, double period) {}

    /** Fits a recording, and tells {@code progress} how many transitions have been learnt from. */
    public static OutputFit of(Recording recording, LongConsumer progress) {
        int p = recording.states().size();
        int m = recording.inputs().size();
        if (p + m > Settings.MAX_SIGNALS) {
            throw new BadInputException(
                    "at most " + Settings.MAX_SIGNALS + " outputs and inputs together can be fitted, found " + (p + m));
        }
        Variance[] spread = Stream.generate(Variance::new).limit(p + m).toArray(Variance[]::new);
        List<Matrix> first = new ArrayList<>();
        recording.forEach((row, continues) -> {
            IntStream.range(0, p + m).forEach(j -> spread[j].increment(row[1 + j]));
            if (first.isEmpty()) {
                first.add(Matrix.copyOf(p + m, 1, row, 1));
            }
        });
        Matrix units = Matrix.of(
                p + m, 1, (j, unused) -> spread[j].getResult() > 0 ? TOLERANCE * Math.sqrt(spread[j].getResult()) : 1);
        if (!units.isFinite() || units.norm() > 1e100) {
            throw new BadInputException(
                    recording.source() + ": the numbers are too large to square; change their unit");
        }
        int lags = (int) Math.max(
                2, Math.min(spread[0].getN() / 3, Math.min(MAX_LAGS, Settings.MAX_REGRESSORS / (p + m))));
        ArxEstimate predictor = estimate(recording, new IncrementLayout(p, m, lags), units, progress);
        if (predictor.answered() == 0) {
            throw new BadInputException(
                    recording.source() + ": no input shows an effect on the outputs. An input must change"
                            + " within the recording, and by enough to show above the noise");
        }
        ModelReduction reduction = new ModelReduction(predictor, units);
        OutputFit fit = new OutputFit(
                recording.states(),
                recording.inputs(),
                predictor,
                reduction.model(),
                reduction.rivals(),
                first.get(0).block(0, 0, p, 1),
                first.get(0).block(p, 0, m, 1),
                reduction.relativeError(),
                recording.period(),
                new ArrayList<>(recording.warnings()));
        fit.warnings.addAll(fit.doubts());
        return fit;
    }

    private static ArxEstimate estimate(
            Recording recording, IncrementLayout layout, Matrix units, LongConsumer progress) {
        int p = layout.outputs();
        Information information = new Information(layout);
        Increments increments = new Increments(layout, new double[layout.inputs()]);
        SensorResolution resolution = new SensorResolution(units.block(0, 0, p, 1));
        Sample sample = new Sample(p, layout.inputs());
        long[] rows = {0};
        recording.forEach((row, continues) -> {
            System.arraycopy(row, 1 + p, sample.applied, 0, layout.inputs());
            if (!continues) {
                System.arraycopy(row, 1, sample.state, 0, p);
                sample.reconnected = true;
                increments.advance(sample, sample.applied, false);
            }
            System.arraycopy(row, row.length - p, sample.reset(sample.t + 1).state, 0, p);
            increments.advance(sample, sample.applied, true);
            double[] next = increments.row();
            if (next != null) {
                information.add(next);
                IntStream.range(0, p).forEach(i -> resolution.observe(i, next[layout.output(i)]));
                progress.accept(++rows[0]);
            }
        });
        if (rows[0] < MIN_SAMPLES) {
            throw new BadInputException(recording.source() + ": a fit of outputs needs at least " + MIN_SAMPLES
                    + " samples with an unbroken past, found " + rows[0]
                    + recording.warnings().stream()
                            .findFirst()
                            .map(cause -> ": " + cause)
                            .orElse(""));
        }
        Optional<ArxEstimate> last = Optional.empty();
        for (int search = 0; search < SEARCHES; search++) {
            last = Optional.of(new ArxData(
                            information,
                            rows[0],
                            units,
                            resolution.variances(),
                            Optional.empty(),
                            last,
                            Matrix.zeros(layout.inputs(), 1),
                            Matrix.zeros(layout.outputs(), layout.inputs()),
                            ArxData.Scope.THOROUGH)
                    .estimate());
        }
        return last.orElseThrow();
    }

    public Uncertain steadyGain(int output, int input) {
        return uncertain(one -> one.steadyGain().get(output, input));
    }

    /** In samples; empty if the input has no sure effect on the output. */
    public OptionalInt deadTime(int output, int input) {
        ArxEstimate.Equation equation = predictor.equations().get(output);
        return equation.showsEffect(predictor.layout(), input)
                ? OptionalInt.of(equation.structure().delays().get(input))
                : OptionalInt.empty();
    }

    /** The slowest first, and one of each complex pair. Modes that are over within a sample are left out. */
    public List<Mode> modes() {
        return Stream.of(Linear.eigenvalues(model.system().a()))
                .filter(pole -> pole.getImaginary() >= 0 && pole.abs() > 1 / Math.E)
                .sorted(Comparator.comparingDouble(pole -> -pole.abs()))
                .map(pole -> new Mode(
                        uncertain(one -> -1 / StrictMath.log(nearest(one, pole).abs())),
                        2 * Math.PI / Math.abs(pole.getArgument())))
                .toList();
    }

    private static Complex nearest(Realisation model, Complex pole) {
        return Stream.of(Linear.eigenvalues(model.system().a()))
                .min(Comparator.comparingDouble(other -> other.subtract(pole).abs()))
                .orElseThrow();
    }

    private Uncertain uncertain(ToDoubleFunction<Realisation> figure) {
        double value = figure.applyAsDouble(model);
        return new Uncertain(
                value, ModelReduction.robustDeviation(value, rivals.stream().mapToDouble(figure)));
    }

    private List<String> doubts() {
        List<String> found = new ArrayList<>();
        IntStream.range(0, inputs.size())
                .filter(j -> !predictor.hasAnswered(j))
                .forEach(j -> found.add(
                        inputs.get(j) + " shows no sure effect; move it more, and apart from the other inputs"));
        if (Linear.spectralRadius(model.system().a()) >= 1
                || inDoubt(one -> Linear.spectralRadius(one.system().a()) < 1)) {
            found.add("the plant may not settle by itself, as with an integrator, so its steady gains mean little");
        } else if (inputs.size() == outputs.size() && inDoubt(one -> determinant(one.steadyGain()) > 0)) {
            found.add("the data leaves the steady direction in doubt: "
                    + (inputs.size() == 1 ? "the steady gain" : "the determinant of the steady gains")
                    + " could have either sign. Hold each input's steps for several time constants");
        }
        if (error > ROUGH) {
            found.add(
                    "the step responses are uncertain by " + Math.round(100 * Math.min(error, 9.99))
                            + " %. A slow effect may be missing altogether, so the steady gains can be further off than their errors say. Record for longer, and hold each input's steps for several time constants");
        }
        return found;
    }

    private boolean inDoubt(Predicate<Realisation> claim) {
        return rivals.stream()
                        .filter(one -> claim.test(one) != claim.test(model))
                        .count()
                > DOUBT * rivals.size();
    }

    private static double determinant(Matrix matrix) {
        return Stream.of(Linear.eigenvalues(matrix))
                .reduce(Complex.ONE, Complex::multiply)
                .getReal();
    }
}
