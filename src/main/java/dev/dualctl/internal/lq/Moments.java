package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Sandwich;
import java.util.Arrays;

/**
 * The second moments of a system under u = −K x + η, where η is white with covariance Θ:
 *
 * <pre>Z = E z zᵀ = [X  −XKᵀ; −KX  KXKᵀ + Θ],   X ← F X Fᵀ + BΘBᵀ + Σw,   F = A − BK.</pre>
 *
 * Matrices are flat arrays by rows, and nothing is allocated after the first long run.
 */
public final class Moments {
    private final int n;
    private final int m;
    private final int d;
    private final double[] a;
    private final double[] b;
    private final double[] noise;
    private final Doubling doubling;
    private final double[] state;
    private final double[] total;
    private final double[] z;
    private final double[] scratch;
    private final double[] loop;
    private final double[] drive;
    private final double[] stateSum;

    public Moments(LinearSystem system, Matrix noise) {
        n = system.states();
        m = system.inputs();
        d = n + m;
        a = system.a().toArray();
        b = system.b().toArray();
        this.noise = noise.toArray();
        doubling = new Doubling(n);
        state = new double[n * n];
        total = new double[d * d];
        z = new double[d * d];
        scratch = new double[n * m];
        loop = new double[n * n];
        drive = new double[n * n];
        stateSum = new double[n * n];
    }

    public void start(Matrix initialMoment) {
        Kernels.copy(initialMoment.toArray(), state);
        Arrays.fill(total, 0);
    }

    /** Takes a segment of equal steps. A long one costs no more than the time that its closed loop needs to settle. */
    public void advance(long steps, double[] gain, double[] probe) {
        Kernels.multiply(b, gain, loop, n, m, n);
        Kernels.add(a, -1, loop, loop);
        boolean probes = Kernels.dot(probe, probe) != 0;
        if (probes) {
            Sandwich.add(noise, b, probe, scratch, drive, n, m);
        }
        doubling.run(steps, loop, probes ? drive : noise, state, stateSum);
        join(stateSum, gain, (double) steps, probe);
        Kernels.add(total, 1, z, total);
    }

    /** X, the state's second moment now. */
    public Matrix state() {
        return Matrix.copyOf(n, n, state, 0);
    }

    /** Σ, the sum of Z over the steps so far. */
    public Matrix total() {
        return Matrix.copyOf(d, d, total, 0);
    }

    /** The sum of Z over some steps, from that of X. */
    private void join(double[] x, double[] gain, double steps, double[] probe) {
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                z[i * d + j] = x[i * n + j];
            }
        }
        for (int i = 0; i < m; i++) {
            int row = (n + i) * d;
            for (int j = 0; j < n; j++) {
                double sum = 0;
                for (int k = 0; k < n; k++) {
                    sum -= gain[i * n + k] * x[j * n + k];
                }
                z[row + j] = sum;
                z[j * d + n + i] = sum;
            }
            for (int j = 0; j <= i; j++) {
                double sum = steps * probe[i * m + j];
                for (int k = 0; k < n; k++) {
                    sum -= z[row + k] * gain[j * n + k];
                }
                z[row + n + j] = sum;
                z[(n + j) * d + n + i] = sum;
            }
        }
    }
}
