package dev.dualctl.internal.fit;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.estimate.LeastSquares;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * The least-squares model of a whole recording.
 *
 * @param x0 the first state
 * @param information Σ z zᵀ for z = (x, u, 1)
 * @param samples the number of transitions
 * @param standardErrors for each entry of [c A B]; NaN for one that cannot be identified
 * @param heldOut how a model of the first three quarters does on the last; empty for too short a recording
 */
public record Fit(
        List<String> states,
        List<String> inputs,
        LinearModel model,
        Matrix x0,
        Matrix information,
        long samples,
        Matrix standardErrors,
        OptionalDouble period,
        Optional<Validation.Scores> heldOut,
        List<String> warnings) {

    public static Fit of(Recording recording) {
        int n = recording.states().size();
        int m = recording.inputs().size();
        if (n > Settings.MAX_STATES || m > Settings.MAX_INPUTS) {
            throw new BadInputException("at most " + Settings.MAX_STATES + " states and " + Settings.MAX_INPUTS
                    + " inputs can be fitted, found states=" + n + " inputs=" + m);
        }
        long fitted = recording.size() * 3 / 4;
        Sums all = new Sums(recording, fitted);
        int min = n + m + 2;
        if (all.samples < min) {
            throw new BadInputException(recording.source() + ": a fit needs at least " + min
                    + " pairs of consecutive samples, found " + all.samples
                    + recording.warnings().stream()
                            .findFirst()
                            .map(cause -> ": " + cause)
                            .orElse(""));
        }
        Regression regression = all.regression();
        if (!regression.information().isFinite() || !regression.model().noise().isFinite()) {
            throw new BadInputException(
                    recording.source() + ": the numbers are too large to square; change their unit");
        }

        return new Fit(
                recording.states(),
                recording.inputs(),
                regression.model(),
                all.first,
                regression.information(),
                all.samples,
                regression.standardErrors(),
                recording.period(),
                fitted < 2L * min
                        ? Optional.empty()
                        : Optional.of(
                                Validation.score(new Regression(all.early, n, fitted).model(), recording, fitted)),
                Stream.of(
                                recording.warnings().stream(),
                                new Identifiability(regression, recording, all.samples).warnings().stream(),
                                Whiteness.warning(regression.model(), recording).stream())
                        .flatMap(part -> part)
                        .toList());
    }

    /** Models drawn from the posterior: the data supports each about as well. None if some direction is unknown. */
    public List<LinearModel> rivals(int count) {
        if (!standardErrors.isFinite() || !Symmetric.isPositiveDefinite(information)) {
            return List.of();
        }
        int n = states.size();
        int d = n + inputs.size();
        Noise noise = new Noise(1, Noise.Stream.SCENARIO);
        Matrix root = Symmetric.root(information).transpose();
        return Stream.generate(() -> {
                    // θ = θ̂ + Σw^½ (R⁻¹ W)ᵀ for a standard normal W, where RᵀR = Λ.
                    Matrix spread = Triangular.solveUpper(root, Matrix.of(d + 1, n, (i, j) -> noise.gaussian()));
                    Matrix theta = model.system()
                            .theta()
                            .beside(model.offset())
                            .plus(Symmetric.root(model.noise()).times(spread.transpose()));
                    return new LinearModel(
                            LinearSystem.of(theta.block(0, 0, n, d)), theta.block(0, d, n, 1), model.noise());
                })
                .limit(count)
                .toList();
    }

    /** The moduli of A's eigenvalues, rising. */
    public double[] moduli() {
        return Arrays.stream(Linear.eigenvalues(model.system().a()))
                .mapToDouble(Complex::abs)
                .sorted()
                .toArray();
    }

    /** The transitions of a recording, folded into one triangular factor, and that factor as it was after the early ones. */
    private static final class Sums {
        private final int states;
        private final LeastSquares rows;
        private Matrix first = Matrix.column();
        private Matrix early = Matrix.column();
        private long samples;

        Sums(Recording recording, long earlyOnes) {
            states = recording.states().size();
            rows = new LeastSquares(1 + states + recording.inputs().size(), states);
            recording.forEach((row, continues) -> {
                if (samples == 0) {
                    first = Matrix.copyOf(states, 1, row, 1);
                }
                rows.add(row, 1);
                if (++samples == earlyOnes) {
                    early = rows.factor();
                }
            });
        }

        Regression regression() {
            return new Regression(rows.factor(), states, samples);
        }
    }
}
