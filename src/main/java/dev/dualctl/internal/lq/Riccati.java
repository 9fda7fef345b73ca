package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Sandwich;
import java.util.Arrays;

/**
 * The finite-horizon Riccati recursion, one step back at a time, for any symmetric stage weight M on z = (x, u):
 *
 * <pre>G = M + θᵀ P θ,   S = G_uu,   K = S⁻¹ G_ux,   P ← G_xx − G_xu K.</pre>
 *
 * Matrices are flat arrays by rows, and a step allocates nothing.
 */
public final class Riccati {
    private final int n;
    private final int m;
    private final int d;
    private final double[] thetaTransposed;
    private final double[] scratch;
    private final double[] g;
    private final double[] whitened;
    private final double[] scales;
    private double[] costToGo;
    private double[] previous;
    private final double[] lastGain;
    private final double[] gainChange;

    public Riccati(LinearSystem system) {
        n = system.states();
        m = system.inputs();
        d = n + m;
        thetaTransposed = system.theta().transpose().toArray();
        scratch = new double[d * n];
        g = new double[d * d];
        whitened = new double[m * n];
        scales = new double[n];
        costToGo = new double[n * n];
        previous = new double[n * n];
        lastGain = new double[m * n];
        gainChange = new double[m * n];
    }

    public void start(double[] terminalWeight) {
        Kernels.copy(terminalWeight, costToGo);
        Arrays.fill(lastGain, 0);
    }

    /**
     * Steps back, and writes the gain K and the L⁻¹ of S = L Lᵀ. Returns false if S is not positive definite: the cost
     * then has no minimum.
     */
    public boolean step(double[] weight, double[] gain, double[] inverseRoot) {
        Sandwich.add(weight, thetaTransposed, costToGo, scratch, g, d, n);
        for (int i = 0; i < m; i++) {
            for (int j = 0; j < m; j++) {
                inverseRoot[i * m + j] = g[(n + i) * d + n + j];
            }
        }
        if (!Kernels.invertRoot(inverseRoot, m)) {
            return false;
        }
        // V = L⁻¹ G_ux;  K = L⁻ᵀ V;  P = G_xx − VᵀV
        for (int i = 0; i < m; i++) {
            for (int j = 0; j < n; j++) {
                double sum = 0;
                for (int k = 0; k <= i; k++) {
                    sum += inverseRoot[i * m + k] * g[j * d + n + k];
                }
                whitened[i * n + j] = sum;
            }
        }
        Kernels.multiplyTransposed(inverseRoot, whitened, gain, m, m, n);
        for (int i = 0; i < lastGain.length; i++) {
            gainChange[i] = gain[i] - lastGain[i];
            lastGain[i] = gain[i];
        }
        updateCostToGo(weight);
        return true;
    }

    private void updateCostToGo(double[] weight) {
        double[] next = previous;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = g[i * d + j];
                for (int k = 0; k < m; k++) {
                    rest -= whitened[k * n + i] * whitened[k * n + j];
                }
                next[i * n + j] = rest;
                next[j * n + i] = rest;
            }
            scales[i] = Math.abs(next[i * n + i]) + Math.abs(weight[i * d + i]);
        }
        previous = costToGo;
        costToGo = next;
    }

    /** Whether the last step changed no entry of P by more than this share of its states' own weights. */
    public boolean changedLessThan(double share) {
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                double change = costToGo[i * n + j] - previous[i * n + j];
                if (!(change * change <= share * share * scales[i] * scales[j])) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Tr(ΔKᵀ S ΔK X): what the last step would have lost with the gain before, on states of second moment X. */
    public double costOfGainChange(double[] moment) {
        Kernels.multiply(gainChange, moment, whitened, m, n, n);
        double cost = 0;
        for (int i = 0; i < m; i++) {
            for (int j = 0; j < m; j++) {
                for (int k = 0; k < n; k++) {
                    cost += g[(n + i) * d + n + j] * whitened[i * n + k] * gainChange[j * n + k];
                }
            }
        }
        return cost;
    }

    public Matrix costToGo() {
        return Matrix.copyOf(n, n, costToGo, 0);
    }
}
