package dev.dualctl.internal.sim;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Integrates ẋ = f(x) by the classical fourth-order rule. */
public final class RungeKutta {
    private RungeKutta() {}

    /** The state after {@code seconds}, in equal steps of at most {@code longestStep}. */
    public static double[] advance(UnaryOperator<double[]> f, double[] start, double seconds, double longestStep) {
        int steps = (int) Math.ceil(seconds / longestStep);
        double h = seconds / steps;
        double[] x = start;
        for (int step = 0; step < steps; step++) {
            double[] k1 = f.apply(x);
            double[] k2 = f.apply(plus(x, h / 2, k1));
            double[] k3 = f.apply(plus(x, h / 2, k2));
            double[] k4 = f.apply(plus(x, h, k3));
            x = plus(plus(x, h / 6, plus(k1, 1, k4)), h / 3, plus(k2, 1, k3));
        }
        return x;
    }

    private static double[] plus(double[] x, double factor, double[] slope) {
        double[] sum = new double[x.length];
        Arrays.setAll(sum, i -> x[i] + factor * slope[i]);
        return sum;
    }
}
