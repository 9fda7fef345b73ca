package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Sandwich;

/**
 * The expected cost of given gains, worked out from the last step back. With F = A − B K,
 *
 * <pre>P ← Q − N K − Kᵀ Nᵀ + Kᵀ R K + Fᵀ P F.</pre>
 *
 * Matrices are flat arrays by rows, and nothing is allocated after the first long run.
 */
public final class CostToGo {
    private final int n;
    private final int m;
    private final double[] aTransposed;
    private final double[] bTransposed;
    private final double[] q;
    private final double[] r;
    private final double[] cross;
    private final double[] noise;
    private final Doubling doubling;
    private final double[] costToGo;
    private final double[] mean;
    private final double[] scratch;
    private final double[] loop;
    private final double[] stateWeight;
    private double noiseCost;

    public CostToGo(LinearSystem system, Matrix noise, Cost cost) {
        n = system.states();
        m = system.inputs();
        aTransposed = system.a().transpose().toArray();
        bTransposed = system.b().transpose().toArray();
        q = cost.q().toArray();
        r = cost.r().toArray();
        cross = cost.cross().toArray();
        this.noise = noise.toArray();
        doubling = new Doubling(n);
        costToGo = new double[n * n];
        mean = new double[n * n];
        scratch = new double[m * n];
        loop = new double[n * n];
        stateWeight = new double[n * n];
    }

    public void start(double[] terminalWeight) {
        Kernels.copy(terminalWeight, costToGo);
        noiseCost = 0;
    }

    /**
     * Steps back over a segment with one gain. Writes the segment's mean of R + BᵀP B, so that a probe of covariance Θ
     * at each of its steps would cost {@code steps} Tr(probeWeight Θ) more.
     */
    public void retreat(long steps, double[] gain, double[] probeWeight) {
        closeLoop(gain);
        doubling.run(steps, loop, stateWeight, costToGo, mean);
        noiseCost += Kernels.dot(mean, noise);
        for (int i = 0; steps > 1 && i < mean.length; i++) {
            mean[i] /= (double) steps;
        }
        Sandwich.add(r, bTransposed, mean, scratch, probeWeight, m, n);
    }

    /** Tr(P X) + Σ_t Tr(P_{t+1} Σw): the cost of the steps so far, from a state of second moment X. */
    public double from(double[] moment) {
        return Kernels.dot(costToGo, moment) + noiseCost;
    }

    /** Fᵀ, and the weight on the state, Q − N K + Kᵀ U with U = R K − Nᵀ. */
    private void closeLoop(double[] gain) {
        Kernels.multiply(r, gain, scratch, m, m, n);
        Kernels.copy(aTransposed, loop);
        Kernels.copy(q, stateWeight);
        for (int k = 0; k < m; k++) {
            for (int i = 0; i < n; i++) {
                double entry = gain[k * n + i];
                double coupling = cross[i * m + k];
                for (int j = 0; j < n; j++) {
                    loop[i * n + j] -= entry * bTransposed[k * n + j];
                    stateWeight[i * n + j] +=
                            entry * (scratch[k * n + j] - cross[j * m + k]) - coupling * gain[k * n + j];
                }
            }
        }
    }
}
