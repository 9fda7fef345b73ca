package dev.dualctl.internal.actuate;

import dev.dualctl.internal.linalg.Matrix;
import java.util.Optional;

/**
 * What a law's model predicts of the limited signals, under that law and a correction x that costs ‖x‖². Each row is one
 * signal at one step ahead:
 *
 * <pre>value = F w + G x + P v,    w = (what the law's gain acts on, setpoint, 1),</pre>
 *
 * where v is whatever else is added to this step's input. The first rows are this step's inputs, then come later inputs and
 * their rates, and then the states.
 *
 * @param free F
 * @param correction G
 * @param impulse P
 * @param bounds for each row its lower bound, its upper bound, and its softness in a {@link QuadraticProgram}
 * @param firstStateRow where the states' rows begin
 * @param setpointRange for each state the least and the most that it may be asked to hold
 * @param foresight where the plan includes the law's periodic input
 * @param target how the steady state is chosen; log format 2 has none
 */
public record Constraints(
        Matrix free,
        Matrix correction,
        Matrix impulse,
        Matrix bounds,
        int firstStateRow,
        Matrix setpointRange,
        Optional<Derivation> derivation,
        Optional<Foresight> foresight,
        Optional<TargetProblem> target) {

    /**
     * F of a law on increments is far larger than the predictor that it comes from, so a log holds this in its place.
     *
     * @param predictor θ
     * @param safeInput as a column
     * @param rows for each row of F: its signal, where the outputs come before the inputs; how many steps ahead it is; and 1 if it is the change from the step before
     */
    public record Derivation(Matrix predictor, Matrix safeInput, Matrix rows) {}

    /** Of a law that is only clipped. */
    public static final Constraints NONE = new Constraints(
            Matrix.zeros(0, 0),
            Matrix.zeros(0, 0),
            Matrix.zeros(0, 0),
            Matrix.zeros(0, 3),
            0,
            Matrix.zeros(0, 2),
            Optional.empty(),
            Optional.empty(),
            Optional.empty());

    /** The same rows, with another range for the setpoints. */
    public Constraints withSetpointRange(Matrix range) {
        return new Constraints(free, correction, impulse, bounds, firstStateRow, range, derivation, foresight, target);
    }

    /** Whether it has no rows. */
    public boolean isEmpty() {
        return free.rows() == 0;
    }

    public boolean isFinite() {
        return free.isFinite()
                && correction.isFinite()
                && impulse.isFinite()
                && target.stream().allMatch(TargetProblem::isFinite);
    }

    /** Whether the first rows hold the reach of the law. In log format 2 their bounds are zero. */
    boolean plansForReach() {
        return !isEmpty() && bounds.get(0, 0) < bounds.get(0, 1);
    }

    /** The edge of an input's reach, for a side of +1 or −1. */
    double reach(int input, int side) {
        return plansForReach() ? bounds.get(input, side > 0 ? 1 : 0) : side * Double.POSITIVE_INFINITY;
    }
}
