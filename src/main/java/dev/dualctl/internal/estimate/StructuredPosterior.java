package dev.dualctl.internal.estimate;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;
import java.util.List;
import java.util.Optional;

/**
 * The posterior of a model with a known structure. With the data's factor [R C; 0 E] and Σw = L Lᵀ, it minimises
 *
 * <pre>‖L⁻¹ (θ(p) Rᵀ − Cᵀ)‖² + trust ‖R₀ (p − p₀)‖²</pre>
 *
 * by Gauss–Newton steps, and estimates Σw between them. The trust is chosen as for any {@link Posterior}. So the uncertain numbers
 * can go wherever the data takes them, and the known ones cannot move at all. The offset is always free.
 */
final class StructuredPosterior {
    private static final int MAX_STEPS = 12;
    private static final int MAX_HALVINGS = 20;

    /** The fit has converged once a step is this many standard deviations long. */
    private static final double CONVERGED = 0.05;

    /** The structure is not tested until a free fit has this many degrees of freedom left. */
    private static final int MIN_FREEDOM = 20;

    /** A misfit below this share of a state's power is the rounding of the numbers that were typed. */
    private static final double TYPED_ROUNDING = 1e-8;

    /** A regressor whose coefficients are all known has the information of this many samples, so that Λ is finite. */
    private static final double CERTAINTY = 1e12;

    /** The diagonal of Λ⁻¹ is raised by this share, since a few parameters leave it singular. */
    private static final double DIAGONAL_MARGIN = 1e-9;

    /** A step's fit, and its prior as rows (R₀, R₀ p₀) with the trust in them. */
    private record Step(LeastSquares fit, Matrix prior) {}

    private final SufficientStatistics statistics;
    private final Parametrisation shape;
    private final NoiseEstimator noises;
    private final int responses;
    private final int regressors;

    /** The factor's row of the constant, on (1, z, y). */
    private final Matrix offsetRow;

    /** R, Cᵀ and EᵀE, with the offset left free. */
    private final Matrix root;

    private final Matrix targets;
    private final Matrix freeScatter;
    private final double rows;

    StructuredPosterior(SufficientStatistics statistics, Parametrisation shape) {
        this.statistics = statistics;
        this.shape = shape;
        noises = new NoiseEstimator(statistics);
        responses = statistics.anchor().rows();
        regressors = statistics.anchor().columns() - 1;
        int first = statistics.affine() ? 1 : 0;
        int width = first + regressors + responses;
        Matrix lastOffset = Matrix.identity(1)
                .padded(1, 1 + regressors)
                .beside(statistics.anchor().block(0, 0, responses, 1).transpose())
                .times(first * Math.sqrt(Posterior.MIN_FLOOR));
        Matrix all = statistics.data().above(lastOffset);
        Matrix factor = new LeastSquares(width, 0)
                .add(all.block(0, 1 - first, all.rows(), width))
                .factor();
        offsetRow = factor.block(0, 0, first, width);
        root = factor.block(first, first, regressors, regressors);
        targets = factor.block(first, first + regressors, regressors, responses).transpose();
        Matrix rest = factor.block(first + regressors, first + regressors, responses, responses);
        freeScatter = rest.transpose().times(rest);
        rows = Math.max(0, statistics.weight() - first);
    }

    Estimate estimate() {
        Matrix change =
                statistics.prior().parameters().map(ParameterEstimate::change).orElse(Matrix.zeros(shape.count(), 1));
        Matrix noise = rows > regressors + 1
                ? noises.from(freeScatter, rows - regressors)
                : noises.from(scatter(change), rows);
        for (int done = 1; ; done++) {
            Matrix noiseRoot = Symmetric.root(noises.givenUnlessRefuted(noise));
            Step step = step(change, noiseRoot);
            Matrix next = descend(change, step, noiseRoot);
            ParameterEstimate estimate =
                    new ParameterEstimate(next, step.fit.root(), misfit(next), isTestable() ? rows : 0);
            List<Matrix> modes = shape.errorModes(estimate);
            if (done == MAX_STEPS
                    || (done > 1 && step.fit.root().times(next.minus(change)).norm() < CONVERGED)) {
                return estimate(estimate, modes, noises.givenUnlessRefuted(noise));
            }
            double freedom = rows - fitted(modes, noises.givenUnlessRefuted(noise));
            noise = freedom >= 1 ? noises.from(scatter(next), freedom) : noise;
            change = next;
        }
    }

    /** The regression of the whitened residuals on the slopes at a point, with the prior at the trust that makes it most likely. */
    private Step step(Matrix change, Matrix noiseRoot) {
        int k = shape.count();
        List<Matrix> columns = shape.slopes(change).stream()
                .map(slope -> Triangular.solveLower(noiseRoot, slope.times(root.transpose())))
                .toList();
        Matrix jacobian =
                Matrix.of(responses * regressors, k, (at, a) -> columns.get(a).get(at / regressors, at % regressors));
        Matrix residuals = Matrix.column(
                Triangular.solveLower(noiseRoot, residuals(change)).toArray());
        Matrix data = new LeastSquares(k, 1)
                .add(jacobian.beside(jacobian.times(change).plus(residuals)))
                .factor();
        Matrix prior = priorRows();
        Step best = new Step(new LeastSquares(k, 1).add(data).add(prior), prior);
        double bestScore = logLikelihood(best) + Posterior.BENEFIT_OF_THE_DOUBT;
        for (int i = 0; i < Posterior.MAX_WIDENINGS && statistics.doubting(); i++) {
            prior = prior.times(Math.sqrt(Posterior.WIDENING_STEP));
            Step widened = new Step(new LeastSquares(k, 1).add(data).add(prior), prior);
            if (logLikelihood(widened) > bestScore) {
                best = widened;
                bestScore = logLikelihood(widened);
            }
        }
        return best;
    }

    /** What was learnt before a change gives way to the user's deviations as it is forgotten, so nothing winds up. */
    private Matrix priorRows() {
        int k = shape.count();
        Matrix given = shape.givenRoot().padded(k, k + 1);
        return statistics
                .prior()
                .parameters()
                .map(before -> new LeastSquares(k, 1)
                        .add(before.root()
                                .beside(before.root().times(before.change()))
                                .times(Math.sqrt(statistics.priorWeight())))
                        .add(given.times(Math.sqrt(1 - statistics.priorWeight())))
                        .factor()
                        .block(0, 0, k, k + 1))
                .orElse(given);
    }

    private static double logLikelihood(Step step) {
        return Posterior.logDiagonal(step.prior)
                - Posterior.logDiagonal(step.fit.root())
                - step.fit.scatter().get(0, 0) / 2;
    }

    /** A sampled model is not linear in its parameters, so the step is halved until it is downhill. */
    private Matrix descend(Matrix from, Step step, Matrix noiseRoot) {
        Matrix move = step.fit.theta().transpose().minus(from);
        double before = squares(from, step.prior, noiseRoot);
        for (int i = 0; i < MAX_HALVINGS; i++, move = move.times(0.5)) {
            if (squares(from.plus(move), step.prior, noiseRoot) <= before) {
                return from.plus(move);
            }
        }
        return from;
    }

    private double squares(Matrix change, Matrix prior, Matrix noiseRoot) {
        Matrix ofData = Triangular.solveLower(noiseRoot, residuals(change));
        Matrix ofPrior = prior.times(change.above(Matrix.column(-1)));
        return ofData.dot(ofData) + ofPrior.dot(ofPrior);
    }

    private Matrix residuals(Matrix change) {
        return targets.minus(shape.at(change).times(root.transpose()));
    }

    private Matrix scatter(Matrix change) {
        Matrix residuals = residuals(change);
        return freeScatter.plus(residuals.times(residuals.transpose()));
    }

    /** The degrees of freedom that the fit takes from a row of θ, at most. */
    private double fitted(List<Matrix> modes, Matrix noise) {
        Matrix sum = Matrix.zeros(responses, responses);
        for (Matrix mode : modes) {
            Matrix onData = mode.times(root.transpose());
            sum = sum.plus(onData.times(onData.transpose()));
        }
        double most = 0;
        for (int i = 0; i < responses; i++) {
            most = Math.max(most, sum.get(i, i) / noise.get(i, i));
        }
        return most;
    }

    private boolean isTestable() {
        return rows - regressors >= MIN_FREEDOM;
    }

    /** The likelihood ratio of each free row to the structured one, which is χ² with at most d terms if the structure is right. */
    private Matrix misfit(Matrix change) {
        Matrix scatter = scatter(change);
        double freedom = isTestable() ? rows - regressors : 0;
        return Matrix.of(responses, 1, (i, unused) -> {
            double floor =
                    (1 + rows) * (statistics.minNoise().get(i, 0) + TYPED_ROUNDING * noises.power(regressors + i));
            return freedom
                    * StrictMath.log((scatter.get(i, i) + floor) / (freeScatter.get(i, i) + floor))
                    / ChiSquare.rarelyExceeded(regressors);
        });
    }

    /** With Λ⁻¹ = Σ DᵀΣw⁻¹D / n over the modes of the error, and the offset that suits θ. */
    private Estimate estimate(ParameterEstimate parameters, List<Matrix> modes, Matrix noise) {
        Matrix sum = Matrix.zeros(regressors, regressors);
        Matrix noiseRoot = Symmetric.root(noise);
        for (Matrix mode : modes) {
            Matrix whitened = Triangular.solveLower(noiseRoot, mode);
            sum = sum.plus(1.0 / responses, whitened.transpose().times(whitened));
        }
        Matrix mean = sum;
        Matrix uncertainty = Matrix.of(
                regressors,
                regressors,
                (i, j) -> i == j
                        ? mean.get(i, i) * (1 + DIAGONAL_MARGIN) + 1 / (CERTAINTY * noises.power(i))
                        : mean.get(i, j));
        Matrix theta = shape.at(parameters.change());
        Matrix informationRoot = Symmetric.root(Symmetric.inverse(uncertainty)).transpose();
        if (statistics.affine()) {
            Matrix offset = offsetRow
                    .block(0, 1 + regressors, 1, responses)
                    .minus(offsetRow.block(0, 1, 1, regressors).times(theta.transpose()))
                    .times(1 / offsetRow.get(0, 0));
            theta = offset.transpose().beside(theta);
            informationRoot = offsetRow
                    .block(0, 0, 1, 1 + regressors)
                    .above(Matrix.zeros(regressors, 1).beside(informationRoot));
        }
        return new Estimate(
                theta, informationRoot, noise, statistics.samples(), statistics.affine(), Optional.of(parameters));
    }
}
