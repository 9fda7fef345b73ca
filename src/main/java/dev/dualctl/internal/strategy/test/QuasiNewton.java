package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.linalg.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Limited-memory BFGS with a backtracking line search. It takes a given number of steps, and never one that is uphill. */
final class QuasiNewton {
    /** A smooth function, which also sets its gradient. */
    @FunctionalInterface
    interface Function {
        double at(double[] x, double[] gradient);
    }

    private static final int MEMORY = 8;
    private static final int MAX_HALVINGS = 12;

    /** The first step's length, as a share of the start's. */
    private static final double FIRST_STEP = 0.1;

    /** A step s, the change y of the gradient over it, and sᵀy. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Pair(double[] step, double[] change, double curvature) {}

    private QuasiNewton() {}

    static double[] minimise(Function function, double[] start, int steps, Effort effort) {
        double[] x = start;
        double[] gradient = new double[x.length];
        double value = function.at(x, gradient);
        List<Pair> pairs = new ArrayList<>();
        for (int done = 0; done < steps && effort.goesOn(); done++) {
            double[] direction = direction(x, gradient, pairs);
            double[] next = new double[x.length];
            double[] nextGradient = new double[x.length];
            double nextValue = Double.NaN;
            for (int halvings = 0; !(nextValue < value); halvings++) {
                if (halvings == MAX_HALVINGS) {
                    return x;
                }
                Kernels.add(x, -Math.scalb(1.0, -halvings), direction, next);
                nextValue = function.at(next, nextGradient);
            }
            remember(pairs, difference(next, x), difference(nextGradient, gradient));
            x = next;
            gradient = nextGradient;
            value = nextValue;
        }
        return x;
    }

    private static void remember(List<Pair> pairs, double[] step, double[] change) {
        double curvature = Kernels.dot(step, change);
        if (curvature > 0) {
            pairs.add(new Pair(step, change, curvature));
        }
        if (pairs.size() > MEMORY) {
            pairs.remove(0);
        }
    }

    /** H⁻¹ g, by the two-loop recursion. */
    private static double[] direction(double[] x, double[] gradient, List<Pair> pairs) {
        double[] q = gradient.clone();
        double[] alphas = new double[pairs.size()];
        for (int i = alphas.length - 1; i >= 0; i--) {
            alphas[i] = Kernels.dot(pairs.get(i).step, q) / pairs.get(i).curvature;
            Kernels.add(q, -alphas[i], pairs.get(i).change, q);
        }
        Pair last = pairs.isEmpty() ? null : pairs.get(pairs.size() - 1);
        double scale = last == null
                ? FIRST_STEP * Math.sqrt(Kernels.dot(x, x) / Kernels.dot(q, q))
                : last.curvature / Kernels.dot(last.change, last.change);
        Arrays.setAll(q, i -> scale * q[i]);
        for (int i = 0; i < alphas.length; i++) {
            Kernels.add(
                    q, alphas[i] - Kernels.dot(pairs.get(i).change, q) / pairs.get(i).curvature, pairs.get(i).step, q);
        }
        return q;
    }

    private static double[] difference(double[] a, double[] b) {
        double[] difference = new double[a.length];
        Kernels.add(a, -1, b, difference);
        return difference;
    }
}
