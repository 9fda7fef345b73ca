package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.design.SpectrumDesign;
import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns a spectrum into a wave whose peaks keep the limits. With random phases its peaks would be three times its deviation, which
 * wastes eight ninths of the power. So it minimises the error after the wave is scaled by 1 / N, where
 *
 * <pre>N = ‖g‖_p,    g_st = (signal s at step t + caution · deviation of its error) / room,</pre>
 *
 * over all amplitudes and phases, for a rising p. The result is near to a square wave in whichever signals bind.
 */
final class Waveform {
    /** p is 2 to each of these powers in turn. */
    private static final int[] SQUARINGS = {2, 4, 6};

    private static final int STEPS_FOR_EACH = 15;

    /** The harmonics that the spectrum leaves out begin with this share of its power, since a zero has no gradient. */
    private static final double SEED_POWER = 0.01;

    /**
     * @param amplitudes of the probe at each harmonic, as a column. They fill the limits.
     * @param objective the squared relative error that it leaves
     */
    record Result(List<ComplexMatrix> amplitudes, double objective) {}

    private final TestProblem problem;
    private final int harmonics;
    private final int width;

    /** For each harmonic, what takes its part of x to (Re v, Im v). A unit of x takes 1 of the spectrum's budget. */
    private final List<Matrix> scalings;

    /** For each harmonic, what takes its part of x to the real and imaginary parts of each channel's Γ v, and then of each limit's signal. */
    private final List<Matrix> responses = new ArrayList<>();

    private final List<Matrix> adjoints = new ArrayList<>();

    /** Where each channel begins in such a response. The last entry is where the limits do. */
    private final int[] firsts;

    /** By limit, harmonic and channel. */
    private final double[][][] scatters;

    private final List<TestModel.Channel> channels;
    private final List<Matrix> informations;

    private Waveform(TestProblem problem, LimitedSpectrum spectrum) {
        this.problem = problem;
        harmonics = problem.harmonics().count();
        width = 2 * problem.inputs();
        scalings = spectrum.bands().stream().map(SpectrumDesign.Band::scaling).toList();
        channels = problem.responses().get(0).channels();
        informations = IntStream.range(0, problem.losses().size())
                .mapToObj(problem::information)
                .toList();
        firsts = new int[channels.size() + 1];
        for (int c = 0; c < channels.size(); c++) {
            firsts[c + 1] = firsts[c] + 2 * channels.get(c).excitation().rows();
        }
        scatters = new double[problem.limits().size()][harmonics][];
        for (int f = 0; f < harmonics; f++) {
            TestModel.Response response = problem.responses().get(f);
            double frequency = problem.harmonics().frequency(f);
            List<double[]> rows = new ArrayList<>();
            response.channels()
                    .forEach(channel ->
                            rows.addAll(List.of(channel.excitation().embedded().toRows())));
            for (int s = 0; s < scatters.length; s++) {
                Limit limit = problem.limits().get(s);
                rows.addAll(List.of(limit.of(response, frequency).embedded().toRows()));
                scatters[s][f] = response.channels().stream()
                        .mapToDouble(channel -> limit.scatter(channel, frequency))
                        .toArray();
            }
            responses.add(Matrix.of(rows.toArray(double[][]::new)).times(scalings.get(f)));
            adjoints.add(responses.get(f).transpose());
        }
    }

    static Result of(TestProblem problem, LimitedSpectrum spectrum, Noise random, Effort effort) {
        Waveform waveform = new Waveform(problem, spectrum);
        double[] x = waveform.start(spectrum, random);
        for (int squarings : SQUARINGS) {
            x = QuasiNewton.minimise(
                    (at, gradient) -> waveform.logError(at, squarings, gradient), x, STEPS_FOR_EACH, effort);
        }
        return waveform.filling(x);
    }

    private double[] start(LimitedSpectrum spectrum, Noise random) {
        double[] x = Matrix.normal(random, harmonics * width, 1)
                .times(Math.sqrt(SEED_POWER / (harmonics * width)))
                .toArray();
        for (SpectrumDesign.Sinusoid sinusoid : spectrum.sinusoids()) {
            double phase = 2 * Math.PI * random.uniform();
            ComplexMatrix turned =
                    ComplexMatrix.ofHalves(sinusoid.amplitude()).times(StrictMath.cos(phase), StrictMath.sin(phase));
            Matrix part = Symmetric.root(spectrum.bands().get(sinusoid.band()).weight())
                    .transpose()
                    .times(turned.real().above(turned.imaginary()));
            for (int i = 0; i < width; i++) {
                x[sinusoid.band() * width + i] += part.get(i, 0);
            }
        }
        return x;
    }

    private Result filling(double[] x) {
        double[][] answers = answers(x);
        double peak = new Peaks(answers).largest;
        return new Result(
                IntStream.range(0, harmonics)
                        .mapToObj(f -> ComplexMatrix.ofHalves(scalings.get(f)
                                .times(Matrix.copyOf(width, 1, x, f * width))
                                .times(1 / peak)))
                        .toList(),
                error(answers, peak, new double[harmonics][answers[0].length]));
    }

    private double logError(double[] x, int squarings, double[] gradient) {
        double[][] answers = answers(x);
        double[][] slopes = new double[harmonics][answers[0].length];
        Peaks peaks = new Peaks(answers);
        double norm = peaks.norm(squarings);
        double error = error(answers, norm, slopes);
        // The error depends on answers / N alone.
        double onNorm = -IntStream.range(0, harmonics)
                        .mapToDouble(f -> Kernels.dot(slopes[f], answers[f]))
                        .sum()
                / norm;
        peaks.addSlopes(onNorm, norm, squarings, slopes);
        for (int f = 0; f < harmonics; f++) {
            double[] part = new double[width];
            adjoints.get(f).addProduct(1 / error, slopes[f], part);
            System.arraycopy(part, 0, gradient, f * width, width);
        }
        return StrictMath.log(error);
    }

    private double[][] answers(double[] x) {
        double[][] answers = new double[harmonics][responses.get(0).rows()];
        for (int f = 0; f < harmonics; f++) {
            responses.get(f).addProduct(1, Arrays.copyOfRange(x, f * width, (f + 1) * width), answers[f]);
        }
        return answers;
    }

    /** Σ Tr(W A⁻¹) with A = Λ + steps XᵀX / N², where X has a regression's answers as its rows. Adds its slopes in those. */
    private double error(double[][] answers, double norm, double[][] slopes) {
        double factor = problem.steps() / (norm * norm);
        double sum = 0;
        for (int r = 0; r < informations.size(); r++) {
            int size = informations.get(r).rows();
            int[] starts = startsOf(r, size);
            Matrix x = Matrix.of(
                    harmonics * starts.length,
                    size,
                    (row, i) -> answers[row / starts.length][starts[row % starts.length] + i]);
            Matrix inverse = Symmetric.inverse(
                    informations.get(r).plus(factor, x.transpose().times(x)));
            Matrix weight = problem.losses().get(r).weight();
            sum += weight.dot(inverse);
            Matrix slope = x.times(inverse.times(weight).times(inverse));
            for (int row = 0; row < slope.rows(); row++) {
                for (int i = 0; i < size; i++) {
                    slopes[row / starts.length][starts[row % starts.length] + i] -= 2 * factor * slope.get(row, i);
                }
            }
        }
        return sum;
    }

    /** Where the real and the imaginary parts of a regression's channels begin. */
    private int[] startsOf(int regression, int size) {
        return IntStream.range(0, channels.size())
                .filter(c -> channels.get(c).regression() == regression)
                .flatMap(c -> IntStream.of(firsts[c], firsts[c] + size))
                .toArray();
    }

    /** g, for one wave. */
    private final class Peaks {
        private final double[][] answers;
        private final double[][] signals = new double[scatters.length][];
        private final double[] doubts = new double[scatters.length];
        private double largest;

        Peaks(double[][] answers) {
            this.answers = answers;
            for (int f = 0; f < harmonics; f++) {
                for (int c = 0; c < channels.size(); c++) {
                    double leverage = Kernels.dot(answers[f], answers[f], firsts[c], firsts[c + 1]);
                    for (int s = 0; s < doubts.length; s++) {
                        doubts[s] += scatters[s][f][c] * leverage;
                    }
                }
            }
            for (int s = 0; s < signals.length; s++) {
                int first = firsts[channels.size()] + 2 * s;
                doubts[s] = Math.sqrt(doubts[s]);
                signals[s] = problem.harmonics()
                        .signal(IntStream.range(0, 2 * harmonics)
                                .mapToDouble(i -> answers[i / 2][first + i % 2])
                                .toArray());
                for (double value : signals[s]) {
                    largest = Math.max(largest, used(s, value));
                }
            }
        }

        private double room(int s, double value) {
            return value > 0
                    ? problem.limits().get(s).up()
                    : problem.limits().get(s).down();
        }

        private double used(int s, double value) {
            return Math.abs(value) / room(s, value)
                    + Limit.CAUTION * doubts[s] / problem.limits().get(s).amplitude();
        }

        double norm(int squarings) {
            double sum = 0;
            for (int s = 0; s < signals.length; s++) {
                for (double value : signals[s]) {
                    sum += power(used(s, value) / largest, squarings);
                }
            }
            return largest * StrictMath.pow(sum / problem.harmonics().period, Math.scalb(1.0, -squarings));
        }

        /** Adds a factor times the slopes of N in the answers. */
        void addSlopes(double factor, double norm, int squarings, double[][] slopes) {
            double[][] onLeverages = new double[harmonics][channels.size()];
            for (int s = 0; s < signals.length; s++) {
                double[] onValues = new double[signals[s].length];
                double onDoubt = 0;
                for (int t = 0; t < onValues.length; t++) {
                    double share = used(s, signals[s][t]) / norm;
                    double onUsed = share > 0 ? factor * power(share, squarings) / share / onValues.length : 0;
                    onValues[t] = onUsed * Math.signum(signals[s][t]) / room(s, signals[s][t]);
                    onDoubt += onUsed * Limit.CAUTION / problem.limits().get(s).amplitude();
                }
                double[] onAmplitudes = problem.harmonics().onAmplitudes(onValues);
                for (int f = 0; f < harmonics; f++) {
                    slopes[f][firsts[channels.size()] + 2 * s] += onAmplitudes[2 * f];
                    slopes[f][firsts[channels.size()] + 2 * s + 1] += onAmplitudes[2 * f + 1];
                    Kernels.addTo(
                            onLeverages[f], doubts[s] > 0 ? onDoubt / doubts[s] : 0, scatters[s][f], channels.size());
                }
            }
            for (int f = 0; f < harmonics; f++) {
                for (int c = 0; c < channels.size(); c++) {
                    for (int i = firsts[c]; i < firsts[c + 1]; i++) {
                        slopes[f][i] += onLeverages[f][c] * answers[f][i];
                    }
                }
            }
        }
    }

    private static double power(double base, int squarings) {
        double power = base;
        for (int i = 0; i < squarings; i++) {
            power *= power;
        }
        return power;
    }
}
