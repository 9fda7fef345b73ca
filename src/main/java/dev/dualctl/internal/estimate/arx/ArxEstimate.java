package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Triangular;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.sense.RegressorLayout;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The posterior of the predictor Δy⁺ = θ z + e, with one equation for each output.
 *
 * @param samples the number of rows seen
 * @param effects for each input, as a column: the log of the Bayes factor for its having an effect
 */
public record ArxEstimate(List<Equation> equations, long samples, Matrix effects) {
    /** An input has answered once the odds on its effect have grown by the factor of e to this power. */
    static final double SURE = 2;

    /** Chance does not reach this power. */
    static final double BEYOND_DOUBT = 8;

    /**
     * One output's row of θ. Its error is spreadᵀ γ for a standard normal γ.
     *
     * @param theta θ̂, as a row
     */
    public record Equation(Structure structure, Matrix theta, Matrix spread) {
        /** The variance of e. */
        public double noise() {
            return structure.noise();
        }

        /** The sum of an input's weights, in standard deviations. It has the sign of that input's lasting effect. */
        double lastingEffect(IncrementLayout layout, int input) {
            Matrix ones = Matrix.of(
                    layout.regressors(), 1, (at, unused) -> at / layout.lags() == layout.outputs() + input ? 1 : 0);
            return theta.times(ones).get(0, 0) / spread.times(ones).norm();
        }

        /** Whether the weights of an input, or of a disturbance after them, are far larger than their errors. */
        public boolean showsEffect(IncrementLayout layout, int driver) {
            int first = layout.block(layout.signal(driver));
            double size = theta.block(0, first, 1, layout.lags()).norm();
            return size
                    > 3 * spread.block(0, first, spread.rows(), layout.lags()).norm();
        }
    }

    public ArxEstimate {
        equations = List.copyOf(equations);
    }

    public IncrementLayout layout() {
        int signals = equations.size() + effects.rows();
        return new IncrementLayout(
                equations.size(),
                effects.rows(),
                equations.get(0).theta().columns() / signals,
                equations.get(0).structure().delays().size() - effects.rows());
    }

    /** θ̂. */
    public Matrix theta() {
        return equations.stream().map(Equation::theta).reduce(Matrix::above).orElseThrow();
    }

    /** Whether it has its spreads. */
    public boolean hasErrors() {
        return equations.stream().allMatch(one -> one.spread().rows() > 0);
    }

    /** With θ̂ to seven digits, which is far more than is known of it. */
    public ArxEstimate rounded() {
        return new ArxEstimate(
                equations.stream()
                        .map(one -> new Equation(one.structure(), one.theta().rounded(), one.spread()))
                        .toList(),
                samples,
                effects);
    }

    /** With spreads of no rows. */
    public ArxEstimate withoutErrors() {
        return new ArxEstimate(
                equations.stream()
                        .map(one -> new Equation(
                                one.structure(),
                                one.theta(),
                                Matrix.zeros(0, one.theta().columns())))
                        .toList(),
                samples,
                effects);
    }

    /** A draw of θ from the posterior. */
    public Matrix plausibleTheta(Noise random) {
        return equations.stream()
                .map(one -> one.theta()
                        .plus(Matrix.normal(random, 1, one.spread().rows()).times(one.spread())))
                .reduce(Matrix::above)
                .orElseThrow();
    }

    /** Whether an input surely has an effect. */
    public boolean hasAnswered(int input) {
        return effects.get(input, 0) > SURE;
    }

    /** The steps until an input shows in any output, beyond the first. */
    public int deadTime(int input) {
        return equations.stream()
                .limit(layout().controlled())
                .mapToInt(one -> one.structure().delays().get(input))
                .min()
                .orElse(0);
    }

    /** How many inputs have answered. */
    public int answered() {
        int count = 0;
        for (int input = 0; input < effects.rows(); input++) {
            count += hasAnswered(input) ? 1 : 0;
        }
        return count;
    }

    /** Whether an input's effect is beyond doubt. */
    public boolean isProved(int input) {
        return effects.get(input, 0) > BEYOND_DOUBT;
    }

    /** Whether every input's is. */
    public boolean isProved() {
        return IntStream.range(0, effects.rows()).allMatch(this::isProved);
    }

    /** The inputs that have not answered. */
    public List<Integer> unanswered() {
        return IntStream.range(0, effects.rows())
                .filter(input -> !hasAnswered(input))
                .boxed()
                .toList();
    }

    /**
     * The same knowledge as an estimate of x⁺ = A x + B u + w, with a slowly changing offset:
     *
     * <pre>Δx⁺ = Σ aˡ ((A − a I) Δx_t−l + B Δu_t−l).</pre>
     *
     * With a history, each past value's term comes as many steps later.
     */
    public static ArxEstimate of(Estimate states, Settings settings) {
        IncrementLayout layout = IncrementLayout.of(settings);
        int pole = StructureSearch.slowestPole(layout);
        double a = Structure.POLES.get(pole);
        Estimate plain = states.withoutOffset();
        int size = plain.theta().columns();
        Matrix fading = Matrix.of(size, layout.regressors(), (entry, at) -> {
            int age = at % layout.lags() - RegressorLayout.of(settings).lag(1 + entry);
            return at / layout.lags() == StackedState.signal(settings, entry) && age >= 0 ? StrictMath.pow(a, age) : 0;
        });
        Matrix theta = plain.theta()
                .plus(-a, Matrix.identity(layout.outputs()).padded(layout.outputs(), size))
                .times(fading);
        Matrix spread = Triangular.solveLower(plain.root().transpose(), fading);
        List<Equation> equations = new ArrayList<>();
        for (int i = 0; i < layout.outputs(); i++) {
            double noise = plain.noise().get(i, i) * 2 / (1 + a);
            Structure structure = new Structure(
                    pole, 0, 0, Collections.nCopies(layout.inputs(), 0), false, false, Matrix.column(), noise);
            equations.add(
                    new Equation(structure, theta.block(i, 0, 1, theta.columns()), spread.times(Math.sqrt(noise))));
        }
        return new ArxEstimate(equations, states.samples(), Matrix.zeros(layout.inputs(), 1));
    }
}
