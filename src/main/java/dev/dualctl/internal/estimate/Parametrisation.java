package dev.dualctl.internal.estimate;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Triangular;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.KnownStructure;
import dev.dualctl.internal.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A known structure in the estimator's terms: θ on (s, u) as a function of the unknowns p. The past in s has no effect. */
public final class Parametrisation {
    /** A parameter as it is estimated, with the standard deviation of its error. */
    public record Reading(String name, double value, double deviation) {}

    /** The slope of a sampled model is a central difference over this much of a step's change. */
    private static final double DIFFERENCE = 1e-4;

    private final KnownStructure structure;
    private final List<KnownStructure.Parameter> unknowns;

    /** Takes weights on (x, u) to weights on (s, u). */
    private final Matrix present;

    private Parametrisation(KnownStructure structure, Settings settings) {
        this.structure = structure;
        unknowns = structure.unknowns();
        present = Matrix.of(
                structure.nominal().columns(),
                StackedState.size(settings) + settings.inputCount(),
                (signal, at) ->
                        StackedState.isPresent(settings, at) && StackedState.signal(settings, at) == signal ? 1 : 0);
    }

    public static Optional<Parametrisation> of(Settings settings) {
        return settings.structure().map(structure -> new Parametrisation(structure, settings));
    }

    /** The unknowns of an estimate, in the order of {@link KnownStructure#unknowns}; none without a known structure. */
    public static List<Reading> readings(Estimate estimate, Settings settings) {
        return of(settings)
                .flatMap(shape -> estimate.parameters().map(shape::readings))
                .orElse(List.of());
    }

    private List<Reading> readings(ParameterEstimate estimate) {
        Matrix spread = estimate.spread();
        return IntStream.range(0, count())
                .mapToObj(a -> new Reading(
                        unknowns.get(a).name(),
                        unknowns.get(a).value() + estimate.change().get(a, 0),
                        spread.block(a, 0, 1, count()).norm()))
                .toList();
    }

    int count() {
        return unknowns.size();
    }

    /** The root of the information that the user's deviations give. */
    Matrix givenRoot() {
        return Matrix.diagonal(unknowns.stream()
                .mapToDouble(unknown -> 1 / unknown.deviation())
                .toArray());
    }

    /** θ(p). */
    Matrix at(Matrix change) {
        return structure.sampled(matrices(change)).times(present);
    }

    /** ∂θ/∂p for each unknown. */
    List<Matrix> slopes(Matrix change) {
        Matrix here = matrices(change);
        return unknowns.stream()
                .map(unknown -> slope(here, unknown.effect()).times(present))
                .toList();
    }

    /** The D of θ − θ̂ = Σ γ_a D_a, to first order, where the γ are independent and standard normal. */
    public List<Matrix> errorModes(ParameterEstimate estimate) {
        if (count() == 0) {
            return List.of();
        }
        List<Matrix> slopes = slopes(estimate.change());
        Matrix modes = estimate.spread()
                .transpose()
                .times(Matrix.of(slopes.stream().map(Matrix::toArray).toArray(double[][]::new)));
        double[] flat = modes.toArray();
        return IntStream.range(0, count())
                .mapToObj(a -> Matrix.copyOf(structure.nominal().rows(), present.columns(), flat, a * modes.columns()))
                .toList();
    }

    /** A draw of θ − θ̂ from the posterior, to first order. */
    Matrix plausibleError(ParameterEstimate estimate, Noise random) {
        Matrix draw = Triangular.solveUpper(estimate.root(), Matrix.normal(random, count(), 1));
        return slope(matrices(estimate.change()), effectOf(draw)).times(present);
    }

    private Matrix matrices(Matrix change) {
        return structure.nominal().plus(effectOf(change));
    }

    private Matrix effectOf(Matrix change) {
        Matrix sum = structure.nominal().times(0);
        for (int a = 0; a < count(); a++) {
            sum = sum.plus(change.get(a, 0), unknowns.get(a).effect());
        }
        return sum;
    }

    private Matrix slope(Matrix here, Matrix effect) {
        if (structure.sampleTime().isEmpty() || effect.isZero()) {
            return effect;
        }
        double step = DIFFERENCE / (effect.norm() * structure.sampleTime().getAsDouble());
        return structure
                .sampled(here.plus(step, effect))
                .minus(structure.sampled(here.plus(-step, effect)))
                .times(0.5 / step);
    }
}
