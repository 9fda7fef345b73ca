package dev.dualctl.internal.strategy.output;

import static dev.dualctl.internal.strategy.output.LoopResponse.HARMONICS;
import static dev.dualctl.internal.strategy.output.LoopResponse.bandwidth;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.design.DesignOptions;
import dev.dualctl.internal.design.SpectrumDesign;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.strategy.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Plans the probe of a regulator as a sum of sinusoids. A probe costs what it does to the loop, with the regulator's charge
 * for errors. What it saves is found as in identification for control: an error of prediction drives the loop as an
 * innovation would, so it costs ∫ |response of the cost to e|² |error|² dω, where the signals are those of the noise, the
 * setpoint moves and the loads to come. Those also teach, but only the second move profits from the first.
 */
public final class ProbePlanner {

    /** Knowing the plant would save this share of that cost, as the rest of an error is the plant's own nature. */
    private static final double AVOIDABLE = 0.25;

    /** A step of probing costs at most this, which is one tolerance, or as much as a share of a setpoint move. */
    private static final double MAX_COST = 0.25;

    /** The gap to reach, as a share of the objective, and a bound on the time that it may take. */
    private static final double TOLERANCE = 0.05;

    private static final int MAX_ITERATIONS = 10;

    private final ArxEstimate estimate;
    private final CautiousRegulator regulator;

    private final IncrementLayout layout;
    private final List<LoopResponse> responses;

    public ProbePlanner(ArxEstimate estimate, CautiousRegulator regulator, Cost cost, Matrix moveWeights) {
        this.estimate = estimate;
        this.regulator = regulator;

        layout = estimate.layout();
        responses = HARMONICS.stream()
                .map(harmonic -> LoopResponse.of(estimate, regulator, cost, moveWeights, harmonic))
                .toList();
    }

    /**
     * The regulator's gain with the best probe.
     *
     * @param span the steps over which the probe is spread
     * @param step the present one. Each sinusoid keeps its phase from plan to plan, so that slow ones can run their course.
     */
    public Plan plan(Outlook outlook, long span, long step, Noise phases, IntPredicate stop) {
        List<SpectrumDesign.Band> bands = responses.stream().map(this::band).toList();
        List<SpectrumDesign.Term> terms = IntStream.range(0, layout.outputs())
                .boxed()
                .flatMap(i -> terms(i, outlook).stream())
                .toList();
        DesignOptions options = DesignOptions.DEFAULTS
                .withTolerance(TOLERANCE)
                .withMaxIterations(MAX_ITERATIONS)
                .withStop(stop);
        SpectrumDesign.Result result = new SpectrumDesign(bands, terms, MAX_COST * span, 1).solve(List.of(), options);
        return new Plan(
                Policy.of(Policy.Segment.quiet(1, regulator.gain())),
                wave(result.sinusoids(), span, step, phases),
                options.gap(result.objective(), result.bound()),
                result.iterations());
    }

    /** A probe is charged its cost, and the regulator's price for the errors that it causes. */
    private SpectrumDesign.Band band(LoopResponse response) {
        Matrix price = ofProbe(response.cost()).gram();
        List<List<ComplexMatrix>> excitations = new ArrayList<>();
        for (int i = 0; i < layout.outputs(); i++) {
            ComplexMatrix errors = ofProbe(response.errors().get(i));
            price = price.plus(regulator.prices().get(i), errors.gram());
            excitations.add(List.of(errors.times(1 / deviation(i), 0)));
        }
        return new SpectrumDesign.Band(price, excitations);
    }

    /** The loss up to and in the next setpoint move, and the loss after it. The present information is I. */
    private List<SpectrumDesign.Term> terms(int output, Outlook outlook) {
        int size = estimate.equations().get(output).spread().rows();
        Matrix weight = Matrix.zeros(size, size);
        Matrix ofNoise = weight;
        Matrix ofMoves = weight;
        ComplexMatrix noise = ComplexMatrix.of(Matrix.of(
                layout.outputs(),
                layout.outputs(),
                (i, j) -> i == j ? deviation(i) * Math.sqrt(outlook.stepsBetween()) : 0));
        ComplexMatrix moves = ComplexMatrix.of(Symmetric.root(outlook.setpointMove())
                .padded(layout.outputs(), layout.signals())
                .above(Matrix.zeros(layout.inputs(), layout.outputs())
                        .beside(Matrix.diagonal(outlook.load().toArray()))));
        for (int f = 0; f < HARMONICS.size(); f++) {
            ComplexMatrix errors = responses.get(f).errors().get(output);
            Matrix noisePower = errors.columns(0, layout.outputs()).times(noise).power();
            Matrix movePower = errors.columns(layout.signals(), layout.signals())
                    .times(moves)
                    .power();
            double price = responses.get(f).cost().columns(output, 1).energy();
            weight = weight.plus(AVOIDABLE * bandwidth(f) * price, noisePower.plus(movePower));
            ofNoise = ofNoise.plus(bandwidth(f) / (deviation(output) * deviation(output)), noisePower);
            ofMoves = ofMoves.plus(bandwidth(f) / (deviation(output) * deviation(output)), movePower);
        }
        double count = outlook.steps() / outlook.stepsBetween();
        List<SpectrumDesign.Term> terms = new ArrayList<>();
        double first = Math.min(1, count);
        terms.add(new SpectrumDesign.Term(
                output, weight.times(first), Matrix.identity(size).plus(first / 2, ofNoise)));
        if (count > 1) {
            // ∫ dn / n from 1 to the count, as one term at the logarithmic mean of n.
            double mean = (count - 1) / StrictMath.log(count);
            terms.add(new SpectrumDesign.Term(
                    output, weight.times(count - 1), Matrix.identity(size).plus(mean, ofNoise.plus(ofMoves))));
        }
        return terms;
    }

    /** Sinusoids of one frequency get random phases, so that their powers add up on average. */
    private Matrix wave(List<SpectrumDesign.Sinusoid> sinusoids, long span, long step, Noise phases) {
        int m = layout.inputs();
        double[][] wave = new double[m][sinusoids.isEmpty() ? 0 : LoopResponse.PERIOD];
        for (int f = 0; f < HARMONICS.size(); f++) {
            Matrix spectrum = Matrix.zeros(2 * m, 2 * m);
            for (SpectrumDesign.Sinusoid sinusoid : sinusoids) {
                if (sinusoid.band() == f) {
                    // v and i v are the same sinusoid, a quarter of a period apart.
                    Matrix pair = ComplexMatrix.ofHalves(sinusoid.amplitude()).embedded();
                    spectrum = spectrum.plus(2.0 / span, pair.times(pair.transpose()));
                }
            }
            Matrix both = spectrum;
            Matrix root = Symmetric.root(Matrix.of(
                    2 * m, 2 * m, (i, j) -> both.get(i / 2 + m * (i % 2), j / 2 + m * (j % 2))));
            ComplexMatrix columns = new ComplexMatrix(
                    Matrix.of(m, m, (i, j) -> root.get(2 * i, 2 * j)),
                    Matrix.of(m, m, (i, j) -> root.get(2 * i + 1, 2 * j)));
            for (int c = 0; c < m && !root.isZero(); c++) {
                long phase = (long) (phases.at(-1L - (long) f * m - c).uniform() * LoopResponse.PERIOD);
                for (int j = 0; j < m; j++) {
                    for (int t = 0; t < wave[j].length; t++) {
                        long turns = HARMONICS.get(f) * (step + t) + phase;
                        wave[j][t] += columns.real().get(j, c) * LoopResponse.cos(turns)
                                - columns.imaginary().get(j, c) * LoopResponse.sin(turns);
                    }
                }
            }
        }
        return Matrix.of(wave);
    }

    private ComplexMatrix ofProbe(ComplexMatrix response) {
        return response.columns(layout.outputs(), layout.inputs());
    }

    private double deviation(int output) {
        return Math.sqrt(estimate.equations().get(output).noise());
    }
}
