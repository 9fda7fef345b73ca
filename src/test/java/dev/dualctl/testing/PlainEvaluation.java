package dev.dualctl.testing;

import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** What a policy achieves, worked out step by step on Commons Math, with none of the designer's arithmetic. */
public record PlainEvaluation(double objective, double energy) {
    /** By propagating the second moments. */
    public static PlainEvaluation of(DesignProblem problem, Policy policy) {
        int n = problem.system().states();
        RealMatrix theta = real(problem.system().theta());
        RealMatrix state = real(problem.initialMoment());
        List<RealMatrix> moments = new ArrayList<>();
        for (Policy.Segment run : policy.segments()) {
            RealMatrix lift = real(Matrix.identity(n).above(run.gain().times(-1)));
            RealMatrix probe = MatrixUtils.createRealMatrix(lift.getRowDimension(), lift.getRowDimension());
            probe.setSubMatrix(run.probe().toRows(), n, n);
            for (long step = 0; step < run.steps(); step++) {
                RealMatrix z = lift.multiply(state).multiply(lift.transpose()).add(probe);
                moments.add(z);
                state = theta.multiply(z).multiply(theta.transpose()).add(real(problem.noise()));
            }
        }
        return from(problem, moments, state);
    }

    /** By averaging simulated runs, with normal probes. The problem must have no terminal weights. */
    public static PlainEvaluation simulated(DesignProblem problem, Policy policy, int runs, Random random) {
        int n = problem.system().states();
        int d = n + problem.system().inputs();
        RealMatrix theta = real(problem.system().theta());
        RealMatrix noise = root(problem.noise());
        RealMatrix states = root(problem.initialMoment()).multiply(real(Matrices.gaussian(random, n, runs)));
        List<RealMatrix> moments = new ArrayList<>();
        for (Policy.Segment run : policy.segments()) {
            for (long step = 0; step < run.steps(); step++) {
                RealMatrix probes = root(run.probe()).multiply(real(Matrices.gaussian(random, d - n, runs)));
                RealMatrix z = MatrixUtils.createRealMatrix(d, runs);
                z.setSubMatrix(states.getData(), 0, 0);
                z.setSubMatrix(
                        probes.subtract(real(run.gain()).multiply(states)).getData(), n, 0);
                moments.add(z.multiply(z.transpose()).scalarMultiply(1.0 / runs));
                states = theta.multiply(z).add(noise.multiply(real(Matrices.gaussian(random, n, runs))));
            }
        }
        return from(problem, moments, MatrixUtils.createRealMatrix(n, n));
    }

    private static PlainEvaluation from(DesignProblem problem, List<RealMatrix> moments, RealMatrix last) {
        if (moments.size() != problem.horizon()) {
            throw new AssertionError("steps=" + moments.size() + " horizon=" + problem.horizon());
        }
        RealMatrix total = sum(moments);
        double objective = trace(problem.costWeight(), total) + trace(problem.terminalCost(), last);
        for (DesignProblem.Term term : problem.terms()) {
            RealMatrix information = sum(moments.subList(0, (int) term.until())).add(real(problem.priorInformation()));
            objective += trace(
                    term.weight(),
                    new LUDecomposition(information, 0).getSolver().getInverse());
        }
        return new PlainEvaluation(
                objective, trace(problem.budgetWeight(), total) + trace(problem.terminalBudget(), last));
    }

    private static RealMatrix root(Matrix covariance) {
        EigenDecomposition eigen = new EigenDecomposition(real(covariance));
        RealVector deviations = new ArrayRealVector(eigen.getRealEigenvalues()).map(v -> Math.sqrt(Math.max(0, v)));
        return eigen.getV().multiply(MatrixUtils.createRealDiagonalMatrix(deviations.toArray()));
    }

    private static RealMatrix sum(List<RealMatrix> matrices) {
        return matrices.stream().reduce(RealMatrix::add).orElseThrow();
    }

    private static double trace(Matrix weight, RealMatrix moment) {
        return real(weight).multiply(moment).getTrace();
    }

    private static RealMatrix real(Matrix matrix) {
        return MatrixUtils.createRealMatrix(matrix.toRows());
    }
}
