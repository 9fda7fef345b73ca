package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Least squares of one output on some functions, whose coefficients β are independent and normal a priori. With the
 * information H and b of the functions, and D² = diag(prior variances) / σ²,
 *
 * <pre>
 * M = I + D H D = L Lᵀ,    β̂ = β₀ + D M⁻¹ D (b − H β₀),    S = Σ e₀² − (b − H β₀)ᵀ (β̂ − β₀),
 * −2 log p(data) = N log σ² + log det M + S / σ².
 * </pre>
 *
 * The variances come in groups, each with a scale. {@link #refit} moves the scales and σ² towards their most probable
 * values, by MacKay's fixed point.
 */
final class BayesianRegression {
    /** S is a difference, so this share of Σ (Δy⁺)² is rounding. */
    private static final double ROUNDING = 1e-13;

    /** A function whose coefficient has this mean, and {@code share} times its group's scale as its variance. */
    record Term(Basis.Function function, int group, double share, double mean) {}

    private final List<Term> terms;
    private final Hyperprior hyperprior;
    private final double rows;
    private final double energy;
    private final double[][] information;
    private final double[] correlation;
    private final double priorResiduals;

    private final double[] scales;
    private double noise;

    private final double[] deviations;
    private final double[][] root;

    /** D⁻¹ (β̂ − β₀). */
    private final double[] solution;

    private double residuals;
    private double logEvidence;

    /** @param response the output's column in the information matrix */
    BayesianRegression(
            List<Term> terms, int response, double energy, double rows, Hyperprior hyperprior, Structure from) {
        this.terms = terms;
        this.hyperprior = hyperprior;
        this.rows = rows;
        this.energy = energy;
        int size = terms.size();
        information = new double[size][size];
        for (int a = 0; a < size; a++) {
            for (int b = 0; b <= a; b++) {
                information[a][b] = terms.get(a).function.dot(terms.get(b).function);
                information[b][a] = information[a][b];
            }
        }
        double[] means = new double[size];
        Arrays.setAll(means, a -> terms.get(a).mean);
        correlation = new double[size];
        double unexplained = energy;
        for (int a = 0; a < size; a++) {
            double raw = terms.get(a).function.product[response];
            correlation[a] = raw - Kernels.dot(information[a], means);
            unexplained -= means[a] * (raw + correlation[a]);
        }
        priorResiduals = unexplained;
        scales = from.scales().toArray();
        noise = Math.max(from.noise(), ROUNDING * energy);
        deviations = new double[size];
        root = new double[size][size];
        solution = new double[size];
        solve();
    }

    /** log p(data, variances), up to a constant. */
    double logEvidence() {
        return logEvidence;
    }

    Structure variancesOf(Structure structure) {
        return structure.withVariances(Matrix.column(scales), noise);
    }

    /** Of θ̂'s weights on some columns. */
    double sumOfWeights(int first, int count) {
        double sum = 0;
        for (int a = 0; a < solution.length; a++) {
            Basis.Function function = terms.get(a).function;
            boolean isThere = function.first >= first && function.first < first + count;
            sum += isThere ? (terms.get(a).mean + deviations[a] * solution[a]) * function.sum : 0;
        }
        return sum;
    }

    private void solve() {
        double logDet = 0;
        double explained = 0;
        for (int a = 0; a < solution.length; a++) {
            deviations[a] = Math.sqrt(scales[terms.get(a).group] * terms.get(a).share / noise);
            double[] row = root[a];
            for (int b = 0; b < a; b++) {
                row[b] = (deviations[a] * information[a][b] * deviations[b] - Kernels.dot(row, root[b], 0, b))
                        / root[b][b];
            }
            // No pivot of I + D H D is below 1, except by rounding.
            double diagonal = deviations[a] * information[a][a] * deviations[a];
            double pivot = 1 + Math.max(ROUNDING * diagonal, diagonal - Kernels.dot(row, row, 0, a));
            row[a] = Math.sqrt(pivot);
            logDet += StrictMath.log(pivot);
            solution[a] = (deviations[a] * correlation[a] - Kernels.dot(row, solution, 0, a)) / row[a];
            explained += solution[a] * solution[a];
        }
        for (int a = solution.length - 1; a >= 0; a--) {
            solution[a] /= root[a][a];
            Kernels.addTo(solution, -solution[a], root[a], a);
        }
        residuals = Math.max(priorResiduals - explained, ROUNDING * energy);
        // D does not change if σ² and all scales change by one factor, so the best such factor costs nothing to try.
        double best = hyperprior.noise(residuals, rows);
        logEvidence = Math.max(logEvidence(logDet, 1), logEvidence(logDet, best / noise));
    }

    private double logEvidence(double logDet, double factor) {
        double variance = factor * noise;
        return hyperprior.logDensity(scales, factor, variance)
                - (rows * StrictMath.log(variance) + logDet + residuals / variance) / 2;
    }

    /** One round of the fixed point. A coefficient is determined by the data to the share γ = 1 − (M⁻¹)_aa. */
    BayesianRegression refit() {
        double[] determined = new double[scales.length];
        double[] squares = new double[scales.length];
        double[] doubt = new double[solution.length];
        for (double[] row : inverseRoot()) {
            for (int a = 0; a < row.length; a++) {
                doubt[a] += row[a] * row[a];
            }
        }
        for (int a = 0; a < solution.length; a++) {
            int group = terms.get(a).group;
            determined[group] += Math.max(0, 1 - doubt[a]);
            squares[group] += solution[a] * solution[a] * scales[group] / noise;
        }
        double misfit = Math.max(residuals - Kernels.dot(solution, solution), ROUNDING * energy);
        noise = hyperprior.noise(
                misfit, Math.max(0, rows - Arrays.stream(determined).sum()));
        Arrays.setAll(scales, group -> hyperprior.scale(group, determined[group], squares[group], noise));
        solve();
        return this;
    }

    /** L⁻¹, by rows. */
    private double[][] inverseRoot() {
        double[][] inverse = new double[solution.length][];
        for (int a = 0; a < inverse.length; a++) {
            inverse[a] = new double[a + 1];
            inverse[a][a] = 1 / root[a][a];
            for (int b = 0; b < a; b++) {
                Kernels.addTo(inverse[a], -root[a][b] / root[a][a], inverse[b], b + 1);
            }
        }
        return inverse;
    }

    /** The posterior of the weights on z. Terms on other columns must come first, which marginalises them. */
    ArxEstimate.Equation equation(Structure structure, int regressors) {
        double[] theta = new double[regressors];
        List<double[]> spread = new ArrayList<>();
        double[][] inverse = inverseRoot();
        for (int a = 0; a < solution.length; a++) {
            if (terms.get(a).function.first < regressors) {
                add(theta, terms.get(a).mean + deviations[a] * solution[a], a);
                double[] row = new double[regressors];
                for (int b = 0; b <= a; b++) {
                    add(row, Math.sqrt(noise) * inverse[a][b] * deviations[b], b);
                }
                spread.add(row);
            }
        }
        return new ArxEstimate.Equation(
                variancesOf(structure),
                Matrix.copyOf(1, regressors, theta, 0),
                Matrix.of(spread.toArray(double[][]::new)));
    }

    private void add(double[] sum, double factor, int term) {
        Basis.Function function = terms.get(term).function;
        for (int l = 0; l < function.weights.length && function.first < sum.length; l++) {
            sum[function.first + l] += factor * function.weights[l];
        }
    }
}
