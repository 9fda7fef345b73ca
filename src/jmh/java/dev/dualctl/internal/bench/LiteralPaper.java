package dev.dualctl.internal.bench;

import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.design.DesignProblem.Term;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Moments;
import dev.dualctl.internal.lq.Riccati;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The baseline: the paper's algorithm as written, on the designer's own kernels. It takes steps of 2 / (i + 2), bisects
 * the paper's bracket from scratch in every oracle call, and sweeps every step of the horizon. To its advantage, it
 * keeps the best bound, bisects no further than the tolerance needs, and builds no policy. Terminal weights are ignored.
 */
final class LiteralPaper {
    record Outcome(double objective, double gap, int iterations, long sweeps) {}

    /** Σ at each term's end, and then at the horizon. */
    private record Sums(List<Matrix> at) {
        Matrix total() {
            return at.get(at.size() - 1);
        }
    }

    private record Vertex(Sums sums, double error) {}

    private static final int MAX_BISECTIONS = 52;

    private final DesignProblem problem;
    private final long[] ends;
    private final Riccati riccati;
    private final Moments moments;
    private final double[][] gains;
    private final double[] curvature;
    private final double[] noProbe;
    private long sweeps;

    private LiteralPaper(DesignProblem problem) {
        this.problem = problem;
        int m = problem.system().inputs();
        ends = new long[problem.terms().size() + 1];
        Arrays.setAll(ends, j -> j < ends.length - 1 ? problem.terms().get(j).until() : problem.horizon());
        riccati = new Riccati(problem.system());
        moments = new Moments(problem.system(), problem.noise());
        gains = new double[(int) problem.horizon()][m * problem.system().states()];
        curvature = new double[m * m];
        noProbe = new double[m * m];
    }

    /**
     * Iterates until the relative gap is certified or the iterations run out.
     *
     * @param accuracy the oracle's δ, as a share of the objective
     */
    static Outcome solve(DesignProblem problem, double tolerance, int maxIterations, double accuracy) {
        return new LiteralPaper(problem).iterate(tolerance, maxIterations, accuracy);
    }

    private Outcome iterate(double tolerance, int maxIterations, double accuracy) {
        Matrix[] gradients = new Matrix[ends.length];
        Arrays.fill(gradients, problem.costWeight().times(0));
        Sums quiet = sweep(gradients, 1).orElseThrow();
        Sums iterate = quiet;
        double bound = 0;
        for (int i = 0; ; i++) {
            double value = linearise(iterate, gradients);
            Vertex vertex = bisect(gradients, quiet, accuracy * value);
            bound = Math.max(bound, value + dot(gradients, vertex.sums) - dot(gradients, iterate) - vertex.error);
            if (value - bound <= tolerance * value || i == maxIterations) {
                return new Outcome(value, (value - bound) / value, i, sweeps);
            }
            List<Matrix> next = new ArrayList<>();
            for (int j = 0; j < ends.length; j++) {
                next.add(iterate.at.get(j).times(i / (i + 2.0)).plus(2 / (i + 2.0), vertex.sums.at.get(j)));
            }
            iterate = new Sums(next);
        }
    }

    /** Returns the objective, and writes its gradient as a stage weight for each segment. */
    private double linearise(Sums sums, Matrix[] gradients) {
        double value = problem.costWeight().dot(sums.total());
        gradients[ends.length - 1] = problem.costWeight();
        for (int j = ends.length - 2; j >= 0; j--) {
            Term term = problem.terms().get(j);
            Matrix inverse = Symmetric.inverse(problem.priorInformation().plus(sums.at.get(j)));
            value += term.weight().dot(inverse);
            gradients[j] = gradients[j + 1].minus(inverse.sandwich(term.weight()));
        }
        return value;
    }

    private Vertex bisect(Matrix[] gradients, Sums quiet, double delta) {
        double budget = problem.budget();
        double norm = Math.max(gradients[0].norm(), problem.costWeight().norm());
        double low = 0;
        double high = budget
                / (budget - energy(quiet))
                * norm
                / Symmetric.eigen(problem.budgetWeight()).smallest();
        Vertex best = new Vertex(quiet, Double.POSITIVE_INFINITY);
        for (int k = 0; k < MAX_BISECTIONS && best.error > delta; k++) {
            double middle = (low + high) / 2;
            Optional<Sums> sums = sweep(gradients, middle).filter(found -> energy(found) <= budget);
            if (sums.isPresent()) {
                high = middle;
                best = new Vertex(sums.get(), middle * (budget - energy(sums.get())));
            } else {
                low = middle;
            }
        }
        return best;
    }

    private Optional<Sums> sweep(Matrix[] gradients, double multiplier) {
        sweeps++;
        riccati.start(problem.terminalCost().times(0).toArray());
        for (int j = ends.length - 1, t = gains.length - 1; j >= 0; j--) {
            double[] weight =
                    gradients[j].plus(multiplier, problem.budgetWeight()).toArray();
            for (; t >= (j == 0 ? 0 : ends[j - 1]); t--) {
                if (!riccati.step(weight, gains[t], curvature)) {
                    return Optional.empty();
                }
            }
        }
        moments.start(problem.initialMoment());
        List<Matrix> sums = new ArrayList<>();
        int t = 0;
        for (long end : ends) {
            for (; t < end; t++) {
                moments.advance(1, gains[t], noProbe);
            }
            sums.add(moments.total());
        }
        return Optional.of(new Sums(sums));
    }

    private double energy(Sums sums) {
        return problem.budgetWeight().dot(sums.total());
    }

    private static double dot(Matrix[] gradients, Sums sums) {
        double sum = gradients[0].dot(sums.at.get(0));
        for (int j = 1; j < gradients.length; j++) {
            sum += gradients[j].dot(sums.at.get(j).minus(sums.at.get(j - 1)));
        }
        return sum;
    }
}
