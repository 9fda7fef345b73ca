package dev.dualctl.internal.sim.rig;

import dev.dualctl.internal.linalg.Matrix;

/** A controller that was made with knowledge of the plant, to compare with. */
public interface ReferenceController {
    /** The input for a reading, within the limits. */
    double[] input(double[] reading, Matrix setpoint);

    /** The plant has applied an input, which may not be the one just asked for. */
    default void applied(double[] input) {}
}
