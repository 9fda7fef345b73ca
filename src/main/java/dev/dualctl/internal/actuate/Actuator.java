package dev.dualctl.internal.actuate;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.Guidance;
import dev.dualctl.internal.sense.Observation;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.sense.StateHistory;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Mode;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns an {@link Observation} into an input under the law in force, and keeps it finite and within the limits. It knows
 * nothing of the estimator or the designer, so a log's laws and samples are all it needs to give the same bits again. That
 * makes its arithmetic part of the log format.
 */
public final class Actuator implements Stateful {
    /** The fallback lets go once the state has been back within its limits for this many steps. */
    private static final int STEPS_TO_RECOVER = 10;

    /** How many steps, beyond its history, it takes the actuator to forget what came before them. */
    public static final long MEMORY = STEPS_TO_RECOVER + 1;

    private final Settings settings;
    private final Limits limits;
    private final Observation observation;
    private final Action action;
    private final double[] safeInput;

    /** (s̄, ū). */
    private final double[] target;

    private final double[] deviation;
    private final double[] inputDeviation;
    private final double[] wanted;

    private final double[] last;
    private final List<BumplessTransfer> transfers;
    private final HeldInputs held;
    private final Target steadyState;
    private final PredictiveStep predictive;
    private final @Nullable PidController pid;

    private ControlLaw law;
    private ControlLaw.Evaluator evaluator;
    private boolean underPid;

    private int fallbackSteps;
    private boolean afterBreak;

    public Actuator(Settings settings, Observation observation) {
        this.settings = settings;
        this.observation = observation;
        int m = settings.inputCount();
        int size = StackedState.size(settings);
        limits = settings.limits();
        action = new Action(settings.stateCount(), m);
        safeInput = limits.safe();
        Kernels.copy(settings.initialInput(), action.input);
        target = new double[size + m];
        deviation = new double[size];
        inputDeviation = new double[m];
        wanted = new double[m];
        last = new double[m];
        transfers = Stream.generate(BumplessTransfer::new).limit(m).toList();
        held = new HeldInputs(settings);
        steadyState = new Target(settings, held);
        predictive = new PredictiveStep(limits, held, steadyState);
        pid = settings.pid().isPresent() ? new PidController(settings, observation) : null;
        Policy open = Policy.of(Policy.Segment.quiet(1, Matrix.zeros(m, size)));
        adopt(new LinearLaw(0, open, StackedState.holding(settings, Matrix.column(action.input)), Matrix.zeros(m, 0)));
    }

    public void adopt(ControlLaw next) {
        law = next;
        underPid = pid != null && pid.isMeantBy(next);
        evaluator = pid != null && underPid ? pid.evaluator(next) : next.evaluator(settings, observation);
        predictive.adopt(next);
        observation.confineSetpoint(next.constraints().setpointRange());
    }

    public Action lastAnswer() {
        return action;
    }

    /** Where the inputs would rest with no test: ū of a law on states, and otherwise where they are. */
    public double[] restingInput() {
        if (law instanceof IncrementalLaw || isTakingOver()) {
            return observation.lastInput();
        }
        evaluator.aim(target);
        for (int i = 0; i < wanted.length; i++) {
            wanted[i] = limits.clamp(i, target[deviation.length + i]);
        }
        return wanted;
    }

    public ControlLaw law() {
        return law;
    }

    /** After a change of the limits, takes the answer that a refused frame would repeat into its range. An input with a rate comes back step by step. */
    public void holdWithinLimits() {
        for (int i = 0; i < action.input.length; i++) {
            action.input[i] =
                    Double.isFinite(limits.inputRate().get(i, 0)) ? action.input[i] : limits.clamp(i, action.input[i]);
        }
    }

    /** Answers the sample that has just been observed. The action is reused by the next call. */
    public Action act(Guidance guidance) {
        Sample sample = observation.sample();
        afterBreak |= sample.interrupted || sample.reconnected;
        action.error = observation.error();
        action.step = observation.steps();
        action.guidance.set(guidance);
        action.consecutive = observation.isConsecutive();
        action.cost = 0;
        Arrays.fill(action.probe, 0);
        System.arraycopy(observation.requested(), 0, action.setpoint, 0, action.setpoint.length);
        action.offControl = observation.offControl();
        for (int i = 0; action.offControl != 0 && i < action.setpoint.length; i++) {
            action.setpoint[i] = Mode.has(action.offControl, i) ? observation.reference()[i] : action.setpoint[i];
        }
        if (action.error == null) {
            followPlant(sample);
            applyLaw(sample.manual, guidance.quiet || fallingBack() || isTakingOver());
            tellPid();
        } else if (observation.isBlind()) {
            send(safeInput);
        }
        return action;
    }

    /** In place of {@link #act}: the answer is the logged one. */
    public Action restore(Action logged) {
        act(logged.guidance);
        System.arraycopy(logged.input, 0, action.input, 0, action.input.length);
        System.arraycopy(logged.probe, 0, action.probe, 0, action.probe.length);
        action.cost = logged.cost;
        tellPid();
        return action;
    }

    private void tellPid() {
        if (pid == null || action.error != null) {
            return;
        }
        if (underPid && !(fallingBack() && limits.fallback().isPresent())) {
            pid.answered(action, last);
        } else {
            pid.follow(target);
        }
    }

    private void followPlant(Sample sample) {
        held.observe(sample, action.input);
        boolean takesOver = false;
        // The rate is measured from where the plant is, which after a break need not be where we left it.
        for (int i = 0; i < last.length; i++) {
            boolean elsewhere = sample.isManual(i) || transfers.get(i).followsManual();
            if (sample.hasApplied && (afterBreak || elsewhere)) {
                action.input[i] = plausible(i, sample.applied[i]);
            } else if (elsewhere) {
                action.input[i] = plausible(i, observation.lastInput()[i]);
            }
            last[i] = action.input[i];
            if (sample.isManual(i)) {
                transfers.get(i).watch(last[i]);
            }
            takesOver |= elsewhere && !sample.isManual(i);
        }
        for (int i = 0; i < last.length && takesOver; i++) {
            if (!transfers.get(i).followsManual()) {
                transfers.get(i).join();
            }
        }
        afterBreak = false;
        if (pid != null) {
            pid.observe(sample);
        }
        fallbackSteps = limits.violatedState(sample.state) >= 0 ? STEPS_TO_RECOVER : Math.max(0, fallbackSteps - 1);
    }

    /** Within the input's range, or else no further outside than the last answer, which a change of the limits may have left there. */
    private double plausible(int input, double value) {
        double last = action.input[input];
        return Math.min(
                Math.max(limits.inputMax().get(input, 0), last),
                Math.max(Math.min(limits.inputMin().get(input, 0), last), value));
    }

    private void applyLaw(boolean manual, boolean quiet) {
        measureDeviation();
        int size = deviation.length;
        System.arraycopy(target, size, wanted, 0, wanted.length);
        steadyState.clear();
        boolean fallsBack = fallingBack() && limits.fallback().isPresent();
        if (fallsBack) {
            fallBack(limits.fallback().get());
        } else {
            evaluator.addTo(wanted, action.step, deviation, quiet, action.probe);
            addTest();
            addAnticipation();
            predictive.correct(
                    evaluator.signals(), observation.reference(), last, wanted, action.probe, action.step, quiet);
        }
        steadyState.reconcile(target);
        steadyState.markConfined(observation);
        for (int i = 0; i < wanted.length && !manual; i++) {
            if (held.isManual(i)) {
                wanted[i] = last[i];
                action.probe[i] = 0;
            } else {
                wanted[i] = fallsBack ? wanted[i] : transfers.get(i).limited(last[i], wanted[i]);
                transfers.get(i).advance();
            }
        }
        send(wanted);
        double moveCost = 0;
        for (int i = 0; i < wanted.length; i++) {
            // Under manual control, the last input that was applied stands in for the present one.
            double acting = manual ? last[i] : action.input[i];
            double move = settings.moveWeights().get(i, 0) * (acting - last[i]);
            inputDeviation[i] = acting - target[size + i];
            moveCost += move * move;
        }
        for (int i = 0; action.guidance.onPath && i < settings.stateCount(); i++) {
            deviation[i] = observation.state()[i] - observation.reference()[i];
        }
        action.cost = settings.cost().at(deviation, inputDeviation) + moveCost;
    }

    private void addTest() {
        for (int i = 0; i < wanted.length; i++) {
            double level = action.guidance.test[i];
            if (level != 0) {
                wanted[i] += level;
                action.probe[i] += level;
            }
        }
    }

    private void addAnticipation() {
        for (int i = 0; i < wanted.length; i++) {
            wanted[i] = action.guidance.anticipation[i] == 0 ? wanted[i] : wanted[i] + action.guidance.anticipation[i];
        }
    }

    private void measureDeviation() {
        evaluator.aim(target);
        for (int i = 0; i < deviation.length; i++) {
            deviation[i] = observation.state()[i] - target[i];
        }
    }

    /** u = input − gain (x − r). */
    private void fallBack(Limits.Fallback fallback) {
        for (int i = 0; i < wanted.length; i++) {
            wanted[i] = fallback.input().get(i, 0);
        }
        fallback.gain().addProduct(-1, observation.state(), wanted);
        fallback.gain().addProduct(1, observation.reference(), wanted);
    }

    /** Moves the input as near to {@code values} as its range and rate allow. */
    private void send(double[] values) {
        for (int i = 0; i < values.length; i++) {
            double last = action.input[i];
            double rate = limits.inputRate().get(i, 0);
            double value = Double.isNaN(values[i]) ? safeInput[i] : values[i];
            value = limits.clamp(i, Math.min(StateHistory.MAX_MAGNITUDE, Math.max(-StateHistory.MAX_MAGNITUDE, value)));
            value = Math.min(last + rate, Math.max(last - rate, value));
            action.input[i] = Math.abs(value - last) > rate ? Math.nextAfter(value, last) : value;
        }
    }

    /** Whether an input that is not held singly depends on what someone else did, however long ago that began. */
    public boolean isTakingOver() {
        for (int i = 0; i < transfers.size(); i++) {
            if (transfers.get(i).isUnderWay() && !held.isManual(i)) {
                return true;
            }
        }
        return false;
    }

    /** That of the last usable step. */
    public Target target() {
        return steadyState;
    }

    /** Whether the state has left its limits and not yet recovered. */
    public boolean fallingBack() {
        return fallbackSteps > 0;
    }

    /** The state's share of the stage cost, about the target in force. */
    public double stateCost() {
        measureDeviation();
        return settings.cost().q().form(deviation, deviation);
    }

    @Override
    public void declare(Archive archive) {
        archive.part("lastAnswer", action);
        archive.parts("transfers", transfers);
        archive.part("held", held);
        archive.part("target", steadyState);

        fallbackSteps = archive.count("fallbackSteps", fallbackSteps);
        afterBreak = archive.flag("afterBreak", afterBreak);
        if (pid != null) {
            archive.part("pid", pid);
        }
        ControlLaw saved = archive.value("law", law, ControlLaw.class);
        if (archive.restores()) {
            adopt(saved);
        }
    }
}
