package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;

/**
 * The expected cost of given gains under one stage weight W on z = (x, u), worked out from the last step back:
 *
 * <pre>G = W + θᵀ P θ,   P ← [I −Kᵀ] G [I −Kᵀ]ᵀ.</pre>
 *
 * Matrices are flat arrays by rows, and nothing is allocated after the first long run.
 */
public final class CostToGo {
    private final int n;
    private final int m;
    private final int d;
    private final double[] thetaTransposed;
    private final double[] weight;
    private final double[] noise;
    private final Doubling doubling;
    private final double[] costToGo;
    private final double[] mean;
    private final double[] g;
    private final double[] scratch;
    private final double[] loop;
    private final double[] stateWeight;
    private double noiseCost;

    public CostToGo(LinearSystem system, Matrix noise, Matrix weight) {
        n = system.states();
        m = system.inputs();
        d = n + m;
        thetaTransposed = system.theta().transpose().toArray();
        this.weight = weight.toArray();
        this.noise = noise.toArray();
        doubling = new Doubling(n);
        costToGo = new double[n * n];
        mean = new double[n * n];
        g = new double[d * d];
        scratch = new double[d * n];
        loop = new double[n * n];
        stateWeight = new double[n * n];
    }

    public void start(double[] terminalWeight) {
        Kernels.copy(terminalWeight, costToGo);
        noiseCost = 0;
    }

    /**
     * Steps back over a run of one gain. Writes the run's mean of G_uu, so that a probe of covariance Θ at each of its
     * steps would cost {@code steps} Tr(probeWeight Θ) more.
     */
    public void retreat(long steps, double[] gain, double[] probeWeight) {
        if (steps == 1) {
            noiseCost += Kernels.dot(costToGo, noise);
            Kernels.addSandwich(weight, thetaTransposed, costToGo, scratch, g, d, n);
            closeLoop(g, gain, costToGo);
        } else {
            closeLoop(weight, gain, stateWeight);
            transposedLoop(gain);
            doubling.run(steps, loop, stateWeight, costToGo, mean);
            noiseCost += Kernels.dot(mean, noise);
            for (int i = 0; i < mean.length; i++) {
                mean[i] /= (double) steps;
            }
            Kernels.addSandwich(weight, thetaTransposed, mean, scratch, g, d, n);
        }
        for (int i = 0; i < m; i++) {
            for (int j = 0; j < m; j++) {
                probeWeight[i * m + j] = g[(n + i) * d + n + j];
            }
        }
    }

    /** Tr(P X) + Σ_t Tr(P_{t+1} Σw): the cost of the steps so far, from a state of second moment X. */
    public double from(double[] moment) {
        return Kernels.dot(costToGo, moment) + noiseCost;
    }

    /** The weight on x that a weight on z amounts to:  G_xx − G_xu K − Kᵀ U,  with U = G_ux − G_uu K. */
    private void closeLoop(double[] onZ, double[] gain, double[] onX) {
        for (int i = 0; i < m; i++) {
            for (int j = 0; j < n; j++) {
                double rest = onZ[(n + i) * d + j];
                for (int k = 0; k < m; k++) {
                    rest -= onZ[(n + i) * d + n + k] * gain[k * n + j];
                }
                scratch[i * n + j] = rest;
            }
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = onZ[i * d + j];
                for (int k = 0; k < m; k++) {
                    rest -= onZ[i * d + n + k] * gain[k * n + j] + gain[k * n + i] * scratch[k * n + j];
                }
                onX[i * n + j] = rest;
                onX[j * n + i] = rest;
            }
        }
    }

    /** Fᵀ = Aᵀ − Kᵀ Bᵀ. */
    private void transposedLoop(double[] gain) {
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                double rest = thetaTransposed[i * n + j];
                for (int k = 0; k < m; k++) {
                    rest -= gain[k * n + i] * thetaTransposed[(n + k) * n + j];
                }
                loop[i * n + j] = rest;
            }
        }
    }
}
