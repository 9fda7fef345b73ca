package dev.dualctl.internal.actuate;

import dev.dualctl.internal.linalg.Matrix;
import java.util.stream.Stream;

/**
 * What a law needs to choose its target at each step. The last rows of its {@link Constraints} are z₀ = (y, u), where the measured signals
 * and the inputs would come to rest under the law alone. A lasting addition c to the inputs moves that point.
 *
 * @param lasting what c adds to each row of the constraints
 * @param inputOfRow for each of those rows, the input whose level it bounds, or −1
 * @param effects what a move x adds to z, where ‖x‖² weighs the setpoints far above the inputs
 * @param signals for each entry of z: the softness of its limits, and 1 if integral action takes it to its setpoint
 * @param preferred where spare freedom should take each input, or NaN
 * @param towardsPreferred takes that, less the u of z₀, to the move of z that comes nearest to it at the same setpoints
 * @param recentring takes a move of the steady input to the c under which the law regulates about it
 * @param opposites a row for each two inputs that prefer an end of their ranges and undo each other: their numbers, and how much of the
 *     second undoes 1 of the first
 */
public record TargetProblem(
        Matrix lasting,
        Matrix inputOfRow,
        Matrix effects,
        Matrix signals,
        Matrix preferred,
        Matrix towardsPreferred,
        Matrix recentring,
        Matrix opposites) {
    boolean isFinite() {
        return Stream.of(lasting, effects, signals, towardsPreferred, recentring, opposites)
                .allMatch(Matrix::isFinite);
    }
}
