package dev.dualctl.internal.estimate.screen;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;

/** Weighs the rival explanations of one signal's readings: the plant, an error value, or a sensor that has frozen. */
public final class SensorCheck implements Stateful {
    /** What the last reading is taken for. */
    public enum State {
        /** The plant. */
        LIVE,
        /** A jump that nothing foresaw. The next reading will tell. */
        SPIKE,
        /** A jump after which the reading has stayed put, as an error value does and a plant does not. */
        ERROR_VALUE,
        /** A noisy reading that has become constant, while the model expects it to move. */
        FROZEN,
        /** There is no reading. */
        MISSING
    }

    /** A jump misses both the prediction and the last value by this many times the usual miss, which is a root mean square over about so many. */
    private static final double JUMP = 20;

    private static final double MEMORY = 64;

    /** A predicted move may be off by this share as a matter of course. */
    private static final double MODEL_ERROR = 0.25;

    /** No usual miss is taken for less than this share of the signal's tolerance. */
    private static final double MIN_MISS = 0.05;

    /** Fewer changes than this say too little about the usual miss. */
    private static final int MIN_STEPS = 4;

    /** No plant jumps by this many tolerances and then rests. If its reading does so for this many steps, and is not constant, it is believed after all. */
    private static final double IMPLAUSIBLE = 50;

    static final int MAX_DOUBT = 64;

    /** A signal is noisy if more than this share of so many changes undid the one before. White noise does so in two of three. */
    private static final double REVERSALS = 0.4;

    private static final int MIN_CHANGES = 8;

    /** A reading is frozen once a change, which the noise or the inputs should have caused, is overdue by this many steps, plus twice the longest that it has been of late. */
    private static final int MIN_OVERDUE = 4;

    /** A reading that stays the same for this many steps of its own accord does not flicker. */
    private static final int MAX_HOLD = 16;

    /** Noise below this share of the tolerance is a simulator's rounding, which stops when the plant rests. */
    private static final double ROUNDING = 1e-6;

    private static final double FADING = 0.995;

    /** Infinite for a signal that costs nothing, whose range stands in for it. */
    private final double tolerance;

    private final boolean mayBeThrown;

    private State state = State.LIVE;
    private long stepsInState;

    private double last = Double.NaN;
    private double lastChange;
    private double repeats;
    private double longestRepeats;
    private boolean wasWrong;
    private double min = Double.POSITIVE_INFINITY;
    private double max = Double.NEGATIVE_INFINITY;
    private double resolution = Double.POSITIVE_INFINITY;

    private double steps;
    private double meanSquareMiss;
    private double lastStep;
    private double changes;
    private double reversalShare;
    private boolean noisy;
    private double overdue;
    private double longestOverdue;

    /** @param mayBeThrown whether the first inputs come from a model, which may be wrong enough to cause any jump */
    SensorCheck(double tolerance, boolean mayBeThrown) {
        this.mayBeThrown = mayBeThrown;
        this.tolerance = tolerance;
    }

    /**
     * Judges the reading of the next step.
     *
     * @param before what was believed at the last step
     * @param predicted from what was believed; while the reading repeats, from what was believed before it did
     * @param noise the variance of a prediction's error
     */
    State judge(double reading, double before, double predicted, double noise, double setpoint) {
        double change = reading - last;
        double miss = Math.min(Math.abs(reading - predicted), Math.abs(reading - before));
        double gate =
                JUMP * Math.max(usualMiss(), Math.max(Math.sqrt(noise), MODEL_ERROR * Math.abs(predicted - before)));
        boolean isImplausible = miss > IMPLAUSIBLE * tolerance;
        // A reading that comes back from far away shows that the ones before it were wrong.
        boolean returns =
                Math.abs(before - setpoint) > Math.max(IMPLAUSIBLE * unit(), 2 * Math.abs(reading - setpoint));
        boolean jumps = miss > gate && (changes >= MIN_STEPS || (isImplausible && !mayBeThrown)) && !returns;
        boolean staysPut = (change == 0 && (isImplausible || (noisy && longestRepeats < MAX_HOLD)))
                || (isImplausible && Math.abs(change) < Math.min(gate, miss / JUMP) && stepsInState < MAX_DOUBT);
        overdue += state == State.LIVE && change == 0 && isBeingMoved(reading, predicted, setpoint) ? 1 : 0;
        boolean isStill = change == 0
                && (overdue > patience(longestOverdue) || (flickers(noise) && repeats >= patience(longestRepeats)));
        wasWrong = state == State.SPIKE && miss <= gate;
        State next = switch (state) {
            case LIVE -> jumps ? State.SPIKE : noisy && isStill ? State.FROZEN : State.LIVE;
            case SPIKE, ERROR_VALUE -> staysPut ? State.ERROR_VALUE : State.LIVE;
            case FROZEN -> change == 0 ? State.FROZEN : State.LIVE;
            case MISSING -> jumps && isImplausible ? State.SPIKE : State.LIVE;
        };
        if (state == State.LIVE && next == State.LIVE) {
            learnStep(change, miss);
        } else if (next == State.LIVE && state != State.FROZEN && state != State.MISSING && miss > gate) {
            // A jump that was real makes the next one less of a surprise.
            meanSquareMiss += Math.min(miss * miss, JUMP * gate * gate) / MEMORY;
        }
        if (change != 0) {
            longestOverdue = Math.max(FADING * longestOverdue, Math.min(overdue, patience(longestOverdue)));
            longestRepeats = Math.max(
                    FADING * longestRepeats,
                    state == State.LIVE ? repeats : Math.min(repeats, patience(longestRepeats)));
            overdue = 0;
        }
        lastStep = next == State.LIVE ? Math.abs(reading - before) : lastStep;
        return enter(next, reading);
    }

    /** Takes in a reading after a break, when there is nothing to predict it from. A fault lasts while its reading does. */
    State resume(double reading) {
        wasWrong = false;
        overdue = 0;
        return enter(reading == last && state != State.SPIKE && state != State.MISSING ? state : State.LIVE, reading);
    }

    /** Takes in a step with no reading. */
    void miss() {
        wasWrong = false;
        overdue = 0;
        stepsInState = state == State.MISSING ? stepsInState + 1 : 0;
        state = State.MISSING;
    }

    public State state() {
        return state;
    }

    /** For how many steps before this one the state has been the same. */
    public long stepsInState() {
        return stepsInState;
    }

    /** The last reading, as it came. */
    public double reading() {
        return last;
    }

    /** For how many steps the reading has not changed. */
    public long repeats() {
        return (long) repeats;
    }

    /** Whether the last reading has shown the one before it to be a spike, by coming back. */
    public boolean endsSpike() {
        return wasWrong;
    }

    private State enter(State next, double reading) {
        stepsInState = next == state ? stepsInState + 1 : 0;
        repeats = reading == last ? repeats + 1 : 0;
        min = next == State.LIVE ? Math.min(min, reading) : min;
        max = next == State.LIVE ? Math.max(max, reading) : max;
        last = reading;
        state = next;
        return next;
    }

    private void learnStep(double change, double miss) {
        meanSquareMiss += (miss * miss - meanSquareMiss) / Math.min(MEMORY, ++steps);
        if (change != 0) {
            resolution = Math.min(resolution, Math.abs(change));
            reversalShare += ((change * lastChange < 0 ? 1 : 0) - reversalShare) / Math.min(MEMORY / 4, ++changes);
            noisy |= changes >= MIN_CHANGES && reversalShare > REVERSALS;
            lastChange = change;
        }
    }

    /** A runaway builds up from step to step, and a spike does not. */
    private double usualMiss() {
        return Math.max(Math.max(Math.sqrt(meanSquareMiss), MODEL_ERROR * lastStep), MIN_MISS * unit());
    }

    private double unit() {
        return Double.isFinite(tolerance) || max == min ? tolerance : max - min;
    }

    /** Whether the inputs should have moved the reading. They are not trying to while it is the nearest one to the setpoint. */
    private boolean isBeingMoved(double reading, double predicted, double setpoint) {
        return Math.abs(reading - setpoint) > resolution / 2
                && Math.abs(predicted - reading) > Math.max(3 * resolution, unit());
    }

    /** Whether the noise alone keeps the reading changing. */
    private boolean flickers(double noise) {
        return noisy && longestRepeats < MAX_HOLD && Math.sqrt(noise) > Math.max(resolution, ROUNDING * unit());
    }

    private static double patience(double longest) {
        return MIN_OVERDUE + 2 * longest;
    }

    @Override
    public void declare(Archive archive) {
        state = archive.constant("state", state);
        stepsInState = archive.count("stepsInState", stepsInState);
        last = archive.number("last", last);
        lastChange = archive.number("lastChange", lastChange);
        repeats = archive.number("repeats", repeats);
        longestRepeats = archive.number("longestRepeats", longestRepeats);
        wasWrong = archive.flag("wasWrong", wasWrong);
        min = archive.number("min", min);
        max = archive.number("max", max);
        resolution = archive.number("resolution", resolution);
        steps = archive.number("steps", steps);
        meanSquareMiss = archive.number("meanSquareMiss", meanSquareMiss);
        lastStep = archive.number("lastStep", lastStep);
        changes = archive.number("changes", changes);
        reversalShare = archive.number("reversalShare", reversalShare);
        noisy = archive.flag("noisy", noisy);
        overdue = archive.number("overdue", overdue);
        longestOverdue = archive.number("longestOverdue", longestOverdue);
    }
}
