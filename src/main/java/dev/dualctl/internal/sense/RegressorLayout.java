package dev.dualctl.internal.sense;

import dev.dualctl.internal.settings.Settings;
import java.util.stream.IntStream;

/** Where things are in a row (1, s, u, x⁺) with s = (x_t, …, x_t−k, u_t−1, …, u_t−k), for a history of k. */
public record RegressorLayout(int states, int inputs, int history) {
    public static RegressorLayout of(Settings settings) {
        return new RegressorLayout(settings.stateCount(), settings.inputCount(), settings.history());
    }

    /** The size of z = (s, u). */
    public int regressors() {
        return (history + 1) * (states + inputs);
    }

    public int width() {
        return 1 + regressors() + states;
    }

    /** Where u begins. */
    public int input() {
        return 1 + regressors() - inputs;
    }

    /** Where x⁺ begins. */
    public int response() {
        return 1 + regressors();
    }

    /** Where x_t−lag begins. */
    public int state(int lag) {
        return 1 + lag * states;
    }

    /** Where u_t−lag begins. */
    public int input(int lag) {
        return lag == 0 ? input() : state(history + 1) + (lag - 1) * inputs;
    }

    /** How many steps old the entry of z at this place in a row is. */
    public int lag(int at) {
        return at == 0 || at >= input() ? 0 : at >= input(1) ? 1 + (at - input(1)) / inputs : (at - 1) / states;
    }

    /** Where the constant and the present values (x, u) are. */
    public int[] present() {
        return IntStream.range(0, response()).filter(at -> lag(at) == 0).toArray();
    }

    /** Whether x⁺ differs from x. */
    public boolean moves(double[] row) {
        for (int i = 0; i < states; i++) {
            if (row[1 + i] != row[response() + i]) {
                return true;
            }
        }
        return false;
    }
}
