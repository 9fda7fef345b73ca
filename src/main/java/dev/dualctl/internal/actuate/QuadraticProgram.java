package dev.dualctl.internal.actuate;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Arrays;

/**
 * Finds the x that minimises
 *
 * <pre>‖x‖² + Σ dist(gᵢᵀx, [loᵢ, hiᵢ])² / sᵢ,</pre>
 *
 * by a dual active-set method. A row of softness s = 0 is a hard constraint, and the hard rows must be independent. Then
 * G Gᵀ + S is positive definite for any set of rows, so repeated and parallel rows need no special care. With x = Gᵀμ,
 * the active rows satisfy (G Gᵀ + S) μ = their bounds. Each iteration adds the most violated row or drops one whose
 * multiplier has reached zero, and updates the Cholesky factor. It allocates nothing.
 */
public final class QuadraticProgram {
    /** A violation counts if it is more than this share of the bound, or than the row makes of an x of this length. */
    private static final double TOLERANCE = 1e-11;

    /** A pivot is never less than this share of its diagonal entry, whatever rounding says. */
    private static final double MIN_PIVOT = 1e-14;

    /** Most rows enter once and stay. */
    private static final int ITERATIONS_PER_ROW = 3;

    private final double[][] root;
    private final int[] active;
    private final double[] multipliers;
    private final double[] wanted;

    /** +1 for a row that is held at its lower bound, −1 at its upper, and otherwise 0. */
    private final int[] sides;

    private double[][] rows = {};
    private double[] softness = {};
    private double[] lengths = {};
    private int count;

    /** For problems of at most so many rows. */
    public QuadraticProgram(int capacity) {
        root = new double[capacity][];
        Arrays.setAll(root, i -> new double[Math.min(capacity, i + 2)]);
        active = new int[capacity];
        multipliers = new double[capacity];
        wanted = new double[capacity];
        sides = new int[capacity];
    }

    int capacity() {
        return sides.length;
    }

    /** Sets G and S, which serve for any number of solutions. */
    public void pose(Matrix g, double[] s) {
        rows = g.toRows();
        softness = s;
        lengths = new double[rows.length];
        Arrays.setAll(lengths, i -> Math.sqrt(Kernels.dot(rows[i], rows[i]) + s[i]));
    }

    /** Returns whether x is the solution. If the iterations ran out, it is the solution for only some of the rows. */
    public boolean solve(double[] lower, double[] upper, double[] x) {
        Arrays.fill(x, 0);
        Arrays.fill(sides, 0);
        count = 0;
        boolean settled = true;
        for (int iteration = 0; iteration <= ITERATIONS_PER_ROW * rows.length; iteration++) {
            if (settled && !addMostViolated(lower, upper, x)) {
                return true;
            }
            settled = step(lower, upper);
            if (settled) {
                Arrays.fill(x, 0);
                for (int a = 0; a < count; a++) {
                    Kernels.addTo(x, multipliers[a], rows[active[a]], x.length);
                }
            }
        }
        return false;
    }

    /** +1 if the last solution holds a row at its lower bound, −1 at its upper, and otherwise 0. */
    int side(int row) {
        return sides[row];
    }

    private boolean addMostViolated(double[] lower, double[] upper, double[] x) {
        int worst = -1;
        int side = 0;
        double largest = TOLERANCE;
        for (int i = 0; i < rows.length; i++) {
            double value = sides[i] == 0 ? Kernels.dot(rows[i], x) : Double.NaN;
            double violation = Math.max(lower[i] - value, value - upper[i]) - TOLERANCE * Math.abs(value);
            if (violation > largest * lengths[i]) {
                worst = i;
                side = value < lower[i] ? 1 : -1;
                largest = violation / lengths[i];
            }
        }
        if (worst < 0) {
            return false;
        }
        double[] last = root[count];
        for (int a = 0; a < count; a++) {
            last[a] = (Kernels.dot(rows[worst], rows[active[a]]) - Kernels.dot(last, root[a], 0, a)) / root[a][a];
        }
        double diagonal = lengths[worst] * lengths[worst];
        double least = Math.max(softness[worst], MIN_PIVOT * diagonal);
        last[count] = Math.sqrt(Math.max(least, diagonal - Kernels.dot(last, last, 0, count)));
        sides[worst] = side;
        multipliers[count] = 0;
        active[count++] = worst;
        return true;
    }

    /** Moves the multipliers towards those that hold the active rows. Returns false if a row had to be dropped on the way. */
    private boolean step(double[] lower, double[] upper) {
        for (int a = 0; a < count; a++) {
            double bound = sides[active[a]] > 0 ? lower[active[a]] : upper[active[a]];
            wanted[a] = (bound - Kernels.dot(root[a], wanted, 0, a)) / root[a][a];
        }
        int blocking = -1;
        double share = 1;
        for (int a = count - 1; a >= 0; a--) {
            wanted[a] /= root[a][a];
            Kernels.addTo(wanted, -wanted[a], root[a], a);
            if (sides[active[a]] * wanted[a] < 0 && multipliers[a] / (multipliers[a] - wanted[a]) < share) {
                share = multipliers[a] / (multipliers[a] - wanted[a]);
                blocking = a;
            }
        }
        for (int a = 0; a < count; a++) {
            multipliers[a] += share * (wanted[a] - multipliers[a]);
        }
        if (blocking >= 0) {
            drop(blocking);
        }
        return blocking < 0;
    }

    /** Without one of its rows, the factor has entries above its diagonal, which rotations of its columns remove. */
    private void drop(int place) {
        sides[active[place]] = 0;
        count--;
        for (int a = place; a < count; a++) {
            active[a] = active[a + 1];
            multipliers[a] = multipliers[a + 1];
            System.arraycopy(root[a + 1], 0, root[a], 0, a + 2);
        }
        for (int a = place; a < count; a++) {
            double length = Math.sqrt(root[a][a] * root[a][a] + root[a][a + 1] * root[a][a + 1]);
            double cos = root[a][a] / length;
            double sin = root[a][a + 1] / length;
            for (int b = a; b < count; b++) {
                double first = root[b][a];
                root[b][a] = cos * first + sin * root[b][a + 1];
                root[b][a + 1] = cos * root[b][a + 1] - sin * first;
            }
        }
    }
}
