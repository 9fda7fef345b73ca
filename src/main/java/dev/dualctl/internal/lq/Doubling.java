package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Sandwich;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Takes any number of steps of X ← F X Fᵀ + W, and sums the X that they start from, in time that grows with the
 * logarithm of the steps until F has decayed and not at all after that. F need not be stable.
 */
final class Doubling {
    /** A power of F this small, in the states' own scales, changes a second moment by its square: by rounding. */
    private static final double DECAYED = 1e-7;

    /** Up to here it is quicker to take the steps one by one. */
    private static final int FEW_STEPS = 12;

    /** k = 2ⁱ steps: the power Fᵏ, the noise N_k = Σ_{t<k} Fᵗ W Fᵗᵀ that they add, and the sum T_k = Σ_{t<k} X_t. */
    private static final class Block {
        final double[] power;
        final double[] noise;
        final double[] sum;

        Block(int n) {
            power = new double[n * n];
            noise = new double[n * n];
            sum = new double[n * n];
        }
    }

    private final int n;
    private final List<Block> blocks = new ArrayList<>();
    private final double[] base;
    private final double[] scratch;
    private final double[] scales;

    Doubling(int states) {
        n = states;
        base = new double[n * n];
        scratch = new double[n * n];
        scales = new double[n];
    }

    /** Replaces {@code x} by its value {@code steps} later, and {@code sum} by the sum of the values before that. */
    void run(long steps, double[] f, double[] w, double[] x, double[] sum) {
        if (steps > FEW_STEPS) {
            leap(steps, f, w, x, sum);
            return;
        }
        Arrays.fill(sum, 0);
        for (long step = 0; step < steps; step++) {
            Kernels.add(sum, 1, x, sum);
            Sandwich.add(w, f, x, scratch, x, n, n);
        }
    }

    private void leap(long steps, double[] f, double[] w, double[] x, double[] sum) {
        Block block = block(0);
        Kernels.copy(f, block.power);
        Kernels.copy(w, block.noise);
        Kernels.copy(x, block.sum);
        int level = 0;
        for (long k = 1; k <= steps / 2; k *= 2) {
            Block twice = block(++level);
            prepend(block, k, block.noise, block.sum, twice.noise, twice.sum);
            Kernels.multiply(block.power, block.power, twice.power, n, n, n);
            block = twice;
            if (hasDecayed(block)) {
                Kernels.add(block.sum, (double) (steps - 2 * k), block.noise, sum);
                Kernels.copy(block.noise, x);
                return;
            }
        }
        Arrays.fill(sum, 0);
        for (int i = 0; i <= level; i++) {
            if ((steps >> i & 1) == 1) {
                prepend(blocks.get(i), steps & ((1L << i) - 1), x, sum, x, sum);
            }
        }
    }

    /** From r steps to k + r:  X_{k+r} = N_k + Fᵏ X_r Fᵏᵀ  and  T_{k+r} = T_k + r N_k + Fᵏ T_r Fᵏᵀ. */
    private void prepend(Block k, long r, double[] x, double[] sum, double[] nextX, double[] nextSum) {
        Kernels.add(k.sum, (double) r, k.noise, base);
        Sandwich.add(base, k.power, sum, scratch, nextSum, n, n);
        Sandwich.add(k.noise, k.power, x, scratch, nextX, n, n);
    }

    private boolean hasDecayed(Block block) {
        for (int i = 0; i < n; i++) {
            scales[i] = Math.sqrt(Math.abs(block.sum[i * n + i]) + Math.abs(block.noise[i * n + i]));
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                if (!(Math.abs(block.power[i * n + j]) * scales[j] <= DECAYED * scales[i])) {
                    return false;
                }
            }
        }
        return true;
    }

    private Block block(int level) {
        if (level == blocks.size()) {
            blocks.add(new Block(n));
        }
        return blocks.get(level);
    }
}
