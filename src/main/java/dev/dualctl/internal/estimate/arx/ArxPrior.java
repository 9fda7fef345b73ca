package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;

/** What is believed of the predictor before the data: the user's model, or what was learnt before the plant changed. */
public interface ArxPrior {
    /** One output's equation, for the observer pole at this place in {@code Structure.POLES}. */
    ArxEstimate.Equation equation(int output, int pole);

    /** The same weights with one driver's moved to later lags, or to earlier ones, and multiplied by a gain. */
    static Matrix delayed(Matrix weights, IncrementLayout layout, int input, int steps, double gain) {
        int first = layout.block(layout.signal(input));
        return steps == 0 && gain == 1
                ? weights
                : Matrix.of(weights.rows(), weights.columns(), (i, j) -> {
                    int lag = j - first - steps;
                    if (j < first || j >= first + layout.lags()) {
                        return weights.get(i, j);
                    }
                    return lag >= 0 && lag < layout.lags() ? gain * weights.get(i, first + lag) : 0;
                });
    }
}
