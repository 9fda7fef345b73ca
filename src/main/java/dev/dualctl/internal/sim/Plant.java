package dev.dualctl.internal.sim;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.Sample;
import java.util.Optional;

/** A simulated plant. */
public interface Plant {
    /** The measured state. The array may be reused by the next step. */
    double[] state();

    /** The setpoint that its scenario asks for now, if it has one. */
    default Optional<Matrix> setpoint() {
        return Optional.empty();
    }

    /** Whether it has gone where no controller brings it back from. */
    default boolean hasFailed() {
        return false;
    }

    /** Copies the measurement and any setpoint into a sample. */
    default void measure(Sample sample) {
        System.arraycopy(state(), 0, sample.state, 0, sample.state.length);
        Matrix setpoint = setpoint().orElse(null);
        sample.hasSetpoint = setpoint != null;
        for (int i = 0; setpoint != null && i < setpoint.rows(); i++) {
            sample.setpoint[i] = setpoint.get(i, 0);
        }
    }

    /** Applies an input for one step. */
    void step(double[] input);
}
