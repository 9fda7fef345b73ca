package dev.dualctl.internal.strategy.output;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Mode;
import dev.dualctl.internal.settings.Settings;
import java.util.stream.IntStream;

/**
 * Expects the setpoint to go on moving as it has. A plan that took it for constant would see no value in the slow part of
 * the model, which noise hardly excites. So before the first move it expects one of a usual size, and a load with it.
 */
public final class SetpointMoves implements Stateful {
    /** A usual move of a setpoint, and a usual step of a load, in tolerances. */
    private static final double USUAL_MOVE = 1.5;

    private static final double USUAL_LOAD = 0.2;

    /** Moves are counted as if they came this many steps apart, each as large as all that fall within that time. */
    private static final double STEPS_BETWEEN = 500;

    /** A move of this share of a tolerance, as of a slow ramp, stirs nothing up. */
    private static final double NEGLIGIBLE = 0.02;

    /** A plausible size for each output and each input; 0 for an output that is not tracked. */
    private final Matrix units;

    private final double[] last;
    private final double[] move;
    private final double[] sum;
    private long steps;
    private long lastMove;

    public SetpointMoves(Settings settings) {
        int outputs = settings.stateCount();
        Matrix tolerances = Models.tolerances(settings.cost());
        units = Matrix.of(
                tolerances.rows(), 1, (i, j) -> i >= outputs || settings.tracks(i) ? tolerances.get(i, 0) : 0);
        last = new double[outputs];
        move = new double[outputs];
        sum = new double[outputs * outputs];
    }

    /** Takes in a step's setpoint, which is the head of {@code reference}. One that follows a signal off control does not move. Allocates nothing. */
    public void observe(double[] reference, long offControl) {
        for (int i = 0; i < last.length; i++) {
            move[i] = steps == 0 || Mode.has(offControl, i) ? 0 : reference[i] - last[i];
            last[i] = reference[i];
            lastMove = Math.abs(move[i]) > NEGLIGIBLE * units.get(i, 0) ? steps : lastMove;
        }
        for (int at = 0; at < sum.length; at++) {
            sum[at] += move[at / move.length] * move[at % move.length];
        }
        steps++;
    }

    public long stepsSinceMove() {
        return steps - lastMove;
    }

    /** The moves so far, with one of the usual size. */
    public Outlook outlook(long stepsToGo) {
        return outlook(stepsToGo, 1);
    }

    /** The same, where the usual move counts as one among all that there have been. */
    public Outlook history() {
        return outlook(0, 1 / (1 + steps / STEPS_BETWEEN));
    }

    private Outlook outlook(long stepsToGo, double usualShare) {
        int p = last.length;
        Matrix usual = Matrix.of(p, p, (i, j) -> i == j ? units.get(i, 0) * units.get(i, 0) : 0);
        return new Outlook(
                stepsToGo,
                Matrix.copyOf(p, p, sum, 0)
                        .times(1 / (1 + steps / STEPS_BETWEEN))
                        .plus(
                                usualShare
                                        * USUAL_MOVE
                                        * USUAL_MOVE
                                        / Math.max(
                                                1,
                                                IntStream.range(0, p)
                                                        .filter(i -> units.get(i, 0) > 0)
                                                        .count()),
                                usual),
                units.block(p, 0, units.rows() - p, 1).times(USUAL_LOAD),
                STEPS_BETWEEN);
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("last", last);
        archive.numbers("sum", sum);
        steps = archive.count("steps", steps);
        lastMove = archive.count("lastMove", lastMove);
    }
}
