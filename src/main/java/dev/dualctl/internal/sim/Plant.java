package dev.dualctl.internal.sim;

/** A simulated plant. */
public interface Plant {
    /** The measured state. The array may be reused by the next step. */
    double[] state();

    /** Applies an input for one step. */
    void step(double[] input);
}
