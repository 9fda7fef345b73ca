package dev.dualctl.internal.estimate;

import dev.dualctl.internal.control.Settings;

/** Where things are in a row (1, s, u, x⁺) with s = (x_t, …, x_t−k, u_t−1, …, u_t−k), for a history of k. */
public record RowLayout(int states, int inputs, int history) {
    public static RowLayout of(Settings settings) {
        return new RowLayout(settings.stateCount(), settings.inputCount(), settings.history());
    }

    /** The size of z = (s, u). */
    int regressors() {
        return (history + 1) * (states + inputs);
    }

    int width() {
        return 1 + regressors() + states;
    }

    /** Where u begins. */
    int input() {
        return 1 + regressors() - inputs;
    }

    /** Where x⁺ begins. */
    int response() {
        return 1 + regressors();
    }

    /** Where x_t−lag begins. */
    int state(int lag) {
        return 1 + lag * states;
    }

    /** Where u_t−lag begins. */
    int input(int lag) {
        return lag == 0 ? input() : state(history + 1) + (lag - 1) * inputs;
    }

    /** Whether x⁺ differs from x. */
    boolean moves(double[] row) {
        for (int i = 0; i < states; i++) {
            if (row[1 + i] != row[response() + i]) {
                return true;
            }
        }
        return false;
    }
}
