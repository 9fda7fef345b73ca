package dev.dualctl.internal.control;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Policy;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Turns samples into inputs under the law in force, and keeps them finite and within the limits. It knows nothing of
 * the estimator or the designer, so a log's laws and samples are all it needs to give the same bits again. That makes
 * its arithmetic part of the log format, with all that it calls.
 */
public final class Actuator {
    /** The last input is held over this many unusable frames in a row; after that the safe input takes over. */
    private static final int MOST_HELD = 5;

    /** The fallback lets go once the state has been back within its limits for this many steps. */
    private static final int STEPS_TO_RECOVER = 10;

    /** How many steps, beyond its history, it takes the actuator to forget what came before them. */
    public static final long MEMORY = STEPS_TO_RECOVER + 1;

    private final Settings settings;
    private final Limits limits;
    private final Timeline timeline;
    private final Noise noise;
    private final Action action;
    private final double[] safeInput;

    /** (r, 1), and the (s̄, ū) that the law maps it to. */
    private final double[] reference;

    private final double[] target;
    private final double[] deviation;
    private final double[] inputDeviation;
    private final double[] wanted;
    private final double[] draw;

    private ControlLaw law;
    private int run;
    private long runEnd;
    private Matrix probeRoot;

    private long steps;
    private int unusableInARow;
    private int fallbackSteps;
    private boolean afterBreak;

    public Actuator(Settings settings) {
        this.settings = settings;
        int n = settings.stateCount();
        int m = settings.inputCount();
        int size = Models.stackedSize(settings);
        limits = settings.limits();
        timeline = new Timeline(settings);
        noise = new Noise(settings.seed(), Noise.Stream.PROBE);
        action = new Action(n, m);
        safeInput = limits.safe();
        System.arraycopy(safeInput, 0, action.input, 0, m);
        reference = settings.setpoint()
                .orElse(Matrix.zeros(n, 1))
                .above(Matrix.column(1))
                .toArray();
        target = new double[size + m];
        deviation = new double[size];
        inputDeviation = new double[m];
        wanted = new double[m];
        draw = new double[m];
        probeRoot = Matrix.zeros(m, m);
        adopt(new ControlLaw(
                0,
                Policy.of(Policy.Run.quiet(1, Matrix.zeros(m, size))),
                Models.holding(settings, Matrix.column(safeInput)),
                Matrix.zeros(m, 0)));
    }

    public void adopt(ControlLaw next) {
        law = next;
        run = -1;
        runEnd = next.origin();
    }

    /** Answers a sample. The action is reused by the next call. */
    public Action act(Sample sample, boolean quiet) {
        observe(sample);
        return respond(quiet);
    }

    /** Takes a logged step on trust, where the steps before it are missing. */
    public void restore(Sample sample, Action logged) {
        observe(sample);
        overrule(sample, logged);
    }

    /** The first half of {@link #act}. Returns whether the sample is usable. */
    boolean observe(Sample sample) {
        afterBreak |= sample.interrupted || sample.reconnected;
        action.error = timeline.advance(sample, action.input);
        if (action.error != null) {
            return false;
        }
        takeIn(sample);
        return true;
    }

    private void takeIn(Sample sample) {
        if (sample.hasApplied && afterBreak) {
            // The rate is measured from where the plant is, which after a break need not be where we left it.
            for (int i = 0; i < safeInput.length; i++) {
                action.input[i] = limits.clamp(i, sample.applied[i]);
            }
        }
        afterBreak = false;
        if (sample.hasSetpoint) {
            System.arraycopy(sample.setpoint, 0, reference, 0, sample.setpoint.length);
        }
        fallbackSteps = limits.violatedState(sample.state) >= 0 ? STEPS_TO_RECOVER : Math.max(0, fallbackSteps - 1);
    }

    /** The second half of {@link #act}. */
    Action respond(boolean quiet) {
        action.step = steps;
        action.quiet = quiet;
        action.consecutive = action.error == null && timeline.consecutive();
        action.cost = 0;
        Arrays.fill(action.probe, 0);
        System.arraycopy(reference, 0, action.setpoint, 0, action.setpoint.length);
        if (action.error == null) {
            unusableInARow = 0;
            follow(quiet || fallingBack());
            steps++;
        } else if (++unusableInARow > MOST_HELD) {
            send(safeInput);
            timeline.unlink();
        }
        return action;
    }

    /** In place of {@link #respond}: the answer is the logged one. */
    Action overrule(Sample sample, Action logged) {
        if (logged.error == null && action.error != null) {
            timeline.accept(sample, false, action.input);
            takeIn(sample);
        }
        action.error = logged.error;
        steps = logged.step;
        System.arraycopy(logged.setpoint, 0, reference, 0, logged.setpoint.length);
        respond(logged.quiet);
        System.arraycopy(logged.input, 0, action.input, 0, action.input.length);
        System.arraycopy(logged.probe, 0, action.probe, 0, action.probe.length);
        action.cost = logged.cost;
        return action;
    }

    private void follow(boolean quiet) {
        measureDeviation();
        int size = deviation.length;
        System.arraycopy(target, size, wanted, 0, wanted.length);
        if (fallingBack() && limits.fallback().isPresent()) {
            fallBack(limits.fallback().get());
        } else if (quiet) {
            law.steadyGain().addProduct(-1, deviation, wanted);
        } else {
            currentRun().gain().addProduct(-1, deviation, wanted);
            probe();
        }
        send(wanted);
        for (int i = 0; i < wanted.length; i++) {
            inputDeviation[i] = action.input[i] - target[size + i];
        }
        action.cost = settings.cost().at(deviation, inputDeviation);
    }

    private void measureDeviation() {
        Arrays.fill(target, 0);
        law.target().addProduct(1, reference, target);
        for (int i = 0; i < deviation.length; i++) {
            deviation[i] = timeline.stacked()[i] - target[i];
        }
    }

    private void fallBack(Limits.Fallback fallback) {
        for (int i = 0; i < wanted.length; i++) {
            wanted[i] = fallback.input().get(i, 0);
        }
        fallback.gain().addProduct(-1, timeline.stacked(), wanted);
        fallback.gain().addProduct(1, reference, wanted);
    }

    private Policy.Run currentRun() {
        while (run < 0 || (steps >= runEnd && run < law.policy().runs().size() - 1)) {
            Policy.Run next = law.policy().runs().get(++run);
            runEnd += next.steps();
            probeRoot = next.probe().isZero() ? next.probe() : Symmetric.root(next.probe());
        }
        return law.policy().runs().get(run);
    }

    /** The probe is binary: as informative as normal noise of its covariance, and bounded. */
    private void probe() {
        noise.at(steps);
        for (int i = 0; i < draw.length; i++) {
            draw[i] = noise.sign();
        }
        probeRoot.addProduct(1, draw, action.probe);
        int period = law.periodic().columns();
        for (int i = 0; i < wanted.length; i++) {
            action.probe[i] += period == 0 ? 0 : law.periodic().get(i, Math.floorMod(steps - law.origin(), period));
            wanted[i] += action.probe[i];
        }
    }

    /** Moves the input as near to {@code values} as its range and rate allow. */
    private void send(double[] values) {
        for (int i = 0; i < values.length; i++) {
            double last = action.input[i];
            double rate = limits.inputRate().get(i, 0);
            double value = Double.isNaN(values[i]) ? safeInput[i] : values[i];
            value = limits.clamp(i, Math.min(Timeline.LARGEST, Math.max(-Timeline.LARGEST, value)));
            value = Math.min(last + rate, Math.max(last - rate, value));
            action.input[i] = Math.abs(value - last) > rate ? Math.nextAfter(value, last) : value;
        }
    }

    /** Whether the state has left its limits and not yet recovered. */
    boolean fallingBack() {
        return fallbackSteps > 0;
    }

    /** The state's share of the stage cost, about the target in force. */
    double stateCost() {
        measureDeviation();
        return settings.cost().q().form(deviation, deviation);
    }

    long steps() {
        return steps;
    }

    ControlLaw law() {
        return law;
    }

    double[] stacked() {
        return timeline.stacked();
    }

    Matrix stackedState() {
        return Matrix.column(timeline.stacked());
    }

    Matrix setpoint() {
        return Matrix.copyOf(settings.stateCount(), 1, reference, 0);
    }

    boolean hasSetpoint(double[] setpoint) {
        return Arrays.equals(setpoint, 0, setpoint.length, reference, 0, setpoint.length);
    }

    double @Nullable [] transition() {
        return timeline.transition();
    }
}
