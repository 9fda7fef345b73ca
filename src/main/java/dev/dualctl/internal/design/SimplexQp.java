package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Kernels;

/** Minimises gᵀq + ½ qᵀH q over weights q ≥ 0 that sum to one, by an active-set method. H may be singular. */
final class SimplexQp {
    /** Added to the diagonal, as a share of it, since atoms can depend on each other. */
    private static final double RIDGE = 1e-12;

    private final double[] linear;
    private final double[][] hessian;
    private final double[] weights;
    private final boolean[] free;

    private SimplexQp(double[] linear, double[][] hessian, double[] start) {
        this.linear = linear;
        this.hessian = hessian;
        weights = start.clone();
        free = new boolean[start.length];
        for (int i = 0; i < free.length; i++) {
            free[i] = start[i] > 0;
        }
    }

    static double[] solve(double[] linear, double[][] hessian, double[] start) {
        SimplexQp qp = new SimplexQp(linear, hessian, start);
        qp.release();
        for (int round = 0; round < 3 * start.length; round++) {
            if (qp.descend() && !qp.release()) {
                break;
            }
        }
        return qp.weights;
    }

    /** Frees the zero weight with the most negative multiplier. Returns false if there is none. */
    private boolean release() {
        int best = -1;
        double steepest = gradient(heaviest());
        for (int i = 0; i < weights.length; i++) {
            if (!free[i] && gradient(i) < steepest) {
                best = i;
                steepest = gradient(i);
            }
        }
        if (best >= 0) {
            free[best] = true;
        }
        return best >= 0;
    }

    /** Moves towards the minimum over the free weights. Returns false if one of them reached zero on the way. */
    private boolean descend() {
        double[] direction = newtonDirection();
        double length = 1;
        int blocking = -1;
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] + length * direction[i] < 0) {
                length = -weights[i] / direction[i];
                blocking = i;
            }
        }
        for (int i = 0; i < weights.length; i++) {
            weights[i] = i == blocking ? 0 : Math.max(0, weights[i] + length * direction[i]);
        }
        if (blocking >= 0) {
            free[blocking] = false;
        }
        return blocking < 0;
    }

    /** The heaviest weight r makes up for the changes of the others, which leaves those unconstrained. */
    private double[] newtonDirection() {
        int r = heaviest();
        int[] others = new int[weights.length];
        int k = 0;
        for (int i = 0; i < weights.length; i++) {
            if (free[i] && i != r) {
                others[k++] = i;
            }
        }
        double[] descent = new double[k];
        for (int a = 0; a < k; a++) {
            descent[a] = gradient(r) - gradient(others[a]);
        }
        double[] direction = new double[weights.length];
        double[] root = new double[k * k];
        for (double ridge = RIDGE; ridge < 1; ridge *= 100) {
            for (int a = 0; a < k; a++) {
                int i = others[a];
                for (int b = 0; b < k; b++) {
                    root[a * k + b] = hessian[i][others[b]] - hessian[i][r] - hessian[r][others[b]] + hessian[r][r];
                }
                root[a * k + a] += ridge * (hessian[i][i] + hessian[r][r] + Math.abs(descent[a])) + Double.MIN_NORMAL;
            }
            if (Kernels.invertRoot(root, k)) {
                double[] half = new double[k];
                Kernels.multiply(root, descent, half, k, k, 1);
                Kernels.multiplyTransposed(root, half, descent, k, k, 1);
                for (int a = 0; a < k; a++) {
                    direction[others[a]] = descent[a];
                    direction[r] -= descent[a];
                }
                break;
            }
        }
        return direction;
    }

    private double gradient(int i) {
        return linear[i] + Kernels.dot(hessian[i], weights);
    }

    private int heaviest() {
        int heaviest = 0;
        for (int i = 1; i < weights.length; i++) {
            heaviest = weights[i] > weights[heaviest] ? i : heaviest;
        }
        return heaviest;
    }
}
