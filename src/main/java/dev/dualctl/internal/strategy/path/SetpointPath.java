package dev.dualctl.internal.strategy.path;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.sense.StateHistory;
import dev.dualctl.internal.settings.Mode;
import dev.dualctl.internal.settings.Settings;

/**
 * Where the setpoint is going. A preview says so. Beyond that, a setpoint that has moved smoothly is expected to go on with its slope and its
 * curvature, for as many steps as it has done so, and no longer than it takes to turn. A step, or a setpoint that jitters, is expected to stay. It allocates nothing.
 */
public final class SetpointPath implements Stateful {
    /** A move is smooth if it differs from the one before by less than this share of itself, or if that is so of its bend, as where a path turns round. */
    private static final double SMOOTH = 0.5;

    /** A parabola stays near a sinusoid for this many radians. */
    private static final double RADIANS = 1.5;

    private final class Course implements Stateful {
        final double[] level = new double[settings.stateCount()];
        final double[] slope = new double[level.length];
        final double[] bend = new double[level.length];

        /** The smaller of the last two bends if they agree, so that a corner has none. */
        final double[] curvature = new double[level.length];

        long smoothSteps;

        /** For how many steps a parabola would stay near it. */
        double turningSteps;

        /** Goes on to the setpoint that is in {@code next}. A NaN stays where it is. */
        void advance() {
            for (int i = 0; i < level.length; i++) {
                double move = Double.isNaN(next[i]) || !settings.tracks(i) ? 0 : next[i] - level[i];
                double period = settings.wrap().get(i, 0);
                move -= period == 0 ? 0 : period * Math.rint(move / period);
                double change = move - slope[i];
                curvature[i] = change * bend[i] <= 0 ? 0 : Math.abs(change) < Math.abs(bend[i]) ? change : bend[i];
                jerk[i] = change - bend[i];
                bend[i] = change;
                slope[i] = move;
                level[i] += move;
            }
            Matrix q = settings.cost().q();
            double bending = q.form(bend, bend);
            boolean isSmooth =
                    bending < SMOOTH * SMOOTH * q.form(slope, slope) || q.form(jerk, jerk) < SMOOTH * SMOOTH * bending;
            smoothSteps = isSmooth ? smoothSteps + 1 : 0;
            // On a sinusoid, jerk = −ω² slope.
            double jerking = q.form(jerk, jerk);
            turningSteps =
                    jerking == 0 ? Double.MAX_VALUE : RADIANS * Math.sqrt(Math.sqrt(q.form(slope, slope) / jerking));
        }

        void set(Course other) {
            Kernels.copy(other.level, level);
            Kernels.copy(other.slope, slope);
            Kernels.copy(other.bend, bend);
            Kernels.copy(other.curvature, curvature);
            smoothSteps = other.smoothSteps;
            turningSteps = other.turningSteps;
        }

        @Override
        public void declare(Archive archive) {
            archive.numbers("level", level);
            archive.numbers("slope", slope);
            archive.numbers("bend", bend);
            archive.numbers("curvature", curvature);
            smoothSteps = archive.count("smoothSteps", smoothSteps);
            turningSteps = archive.number("turningSteps", turningSteps);
        }
    }

    private final Settings settings;
    private final Course past;
    private final Course ahead;
    private final double[] next;
    private final double[] move;
    private final double[] jerk;

    public SetpointPath(Settings settings) {
        this.settings = settings;
        past = new Course();
        ahead = new Course();
        next = new double[settings.stateCount()];
        move = new double[next.length];
        jerk = new double[next.length];
    }

    /** Takes in a step's setpoint, which is the head of {@code reference}. One that follows a signal off control does not move. */
    public void observe(double[] reference, long offControl) {
        for (int i = 0; i < next.length; i++) {
            next[i] = Mode.has(offControl, i) ? Double.NaN : reference[i];
        }
        past.advance();
        System.arraycopy(reference, 0, past.level, 0, next.length);
    }

    public boolean isMoving() {
        return past.smoothSteps > 0;
    }

    /**
     * Adds to {@code inputs} what the way ahead calls for.
     *
     * @param range the least and the most that each signal may be asked to hold, if it has any rows
     */
    public void anticipate(Anticipation tracker, Sample sample, long offControl, Matrix range, double[] inputs) {
        ahead.set(past);
        int known = Math.min(sample.previewSteps, tracker.steps());
        for (int k = 1; k <= known; k++) {
            for (int i = 0; i < next.length; i++) {
                double wished = sample.preview[(k - 1) * next.length + i];
                next[i] = Mode.has(offControl, i) || !(Math.abs(wished) <= StateHistory.MAX_MAGNITUDE)
                        ? Double.NaN
                        : within(range, i, wished);
            }
            ahead.advance();
            tracker.addTo(inputs, k, ahead.slope);
        }
        double reach = Math.min((double) (ahead.smoothSteps - 1), ahead.turningSteps);
        for (int k = 1; k <= reach && known + k <= tracker.steps(); k++) {
            for (int i = 0; i < move.length; i++) {
                move[i] = ahead.slope[i] == 0 && ahead.curvature[i] == 0
                        ? 0
                        : within(range, i, ahead.level[i] + ahead.slope[i] + k * ahead.curvature[i]) - ahead.level[i];
                ahead.level[i] += move[i];
            }
            tracker.addTo(inputs, known + k, move);
        }
    }

    private static double within(Matrix range, int signal, double value) {
        return range.rows() == 0 ? value : Math.max(range.get(signal, 0), Math.min(range.get(signal, 1), value));
    }

    @Override
    public void declare(Archive archive) {
        past.declare(archive);
    }
}
