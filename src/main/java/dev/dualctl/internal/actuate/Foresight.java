package dev.dualctl.internal.actuate;

import dev.dualctl.internal.linalg.Matrix;

/**
 * What additions to the inputs of later steps do to the rows of some {@link Constraints}. With it, a plan for the limits knows the
 * law's periodic input in advance. That matters where the input is large: the feedback then works against it, and would break the
 * limits by itself.
 *
 * @param responses a row for each measured signal and then each input: its response to a unit addition to each input, by the steps since
 * @param rows those of a {@link Constraints.Derivation}
 */
public record Foresight(Matrix responses, Matrix rows) {
    /**
     * Adds the effect of the steps after this one to the rows' values. Allocates nothing.
     *
     * @param phase the column of {@code periodic} that is added at this step
     */
    void addTo(double[] values, Matrix periodic, int phase) {
        for (int row = 0; row < rows.rows(); row++) {
            int signal = (int) rows.get(row, 0);
            int step = (int) rows.get(row, 1);
            values[row] += effect(signal, step, periodic, phase);
            values[row] -= rows.get(row, 2) == 0 ? 0 : effect(signal, step - 1, periodic, phase);
        }
    }

    private double effect(int signal, int step, Matrix periodic, int phase) {
        int inputs = periodic.rows();
        double sum = 0;
        for (int later = 1; later <= step; later++) {
            int column = (phase + later) % periodic.columns();
            for (int j = 0; j < inputs; j++) {
                sum += responses.get(signal, (step - later) * inputs + j) * periodic.get(j, column);
            }
        }
        return sum;
    }
}
