package dev.dualctl.internal.alarm;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.Target;
import dev.dualctl.internal.alarm.Notice.Level;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.strategy.UpdateSchedule;
import dev.dualctl.internal.strategy.start.Start;
import dev.dualctl.internal.supervise.CostForecast;
import dev.dualctl.internal.supervise.Supervisor;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says when control has failed, with the likely causes and what to try, and when it has recovered. */
public final class ControlAlarms implements Stateful {
    /** An error is a plant test's own doing up to this many times the most that its wave was planned to cost. */
    private static final double WAVE_MARGIN = 2;

    private final Settings settings;
    private final NoticeListener listener;
    private final long startUpSteps;
    private final OffTargetDetector offTarget;
    private final SaturationDetector saturation;
    private final RunawayDetector runaway = new RunawayDetector();
    private final double[] setpoint;
    private final double[] error;

    /** The input as it reached a limit. */
    private final double[] saturatedInput;

    /** Whether the plant has been within tolerance of the present setpoint. */
    private boolean wasReached;

    private boolean wasOffTarget;
    private boolean wasRunningAway;
    private boolean wasUnanswered;
    private boolean wasReverted;

    private double waveCost;

    public ControlAlarms(Settings settings, NoticeListener listener) {
        this.settings = settings;
        this.listener = listener;
        startUpSteps = new UpdateSchedule(settings).startUpSteps();
        offTarget = new OffTargetDetector(settings.cost().q());
        saturation = new SaturationDetector(settings.cost().q());
        setpoint = new double[settings.stateCount()];
        error = new double[settings.stateCount()];
        saturatedInput = new double[settings.inputCount()];
    }

    public void expect(CostForecast forecast) {
        offTarget.expect(forecast);
        saturation.expect(forecast);
    }

    /** Takes in the most that a plant test's wave is to cost in a step; 0 if there is none. */
    public void expectWave(double peakCost) {
        waveCost = peakCost;
    }

    /** Takes in a usable step. Allocates nothing, unless there is something to say. */
    public void acted(Sample sample, double[] reference, Action action, Target target) {
        for (int i = 0; i < error.length; i++) {
            error[i] = reference[i] - setpoint[i];
            setpoint[i] = reference[i];
        }
        double move = settings.cost().q().form(error, error);

        Kernels.add(sample.state, -1, setpoint, error);
        double errorCost = settings.cost().q().form(error, error);
        boolean saturated = settings.limits().saturates(action.input);
        if (saturated && !saturation.isUnderWay()) {
            Kernels.copy(action.input, saturatedInput);
        }
        if (move > 0) {
            offTarget.setpointMoved(move);
            saturation.setpointMoved(move);
            runaway.setpointMoved(move);
        }
        wasReached = errorCost <= 1 || (wasReached && move <= 1);
        // A plant test's wave is no miss, and its growth no runaway.
        boolean isWave = errorCost < WAVE_MARGIN * waveCost;
        if (isWave) {
            Arrays.fill(error, 0);
        }
        if (!(settings.strategy() instanceof Strategy.Identify)) {
            offTarget.observe(error, isWave ? 0 : errorCost, saturated);
            saturation.observe(error, isWave ? 0 : errorCost, saturated);
        }
        runaway.observe(errorCost, saturated);
        if (action.step <= startUpSteps || isWave) {
            runaway.excuse();
        }
        if ((offTarget.offTarget() || saturation.pushesInVain()) != wasOffTarget) {
            wasOffTarget = !wasOffTarget;
            announceOffTarget(sample, action, target);
        }
        if (runaway.runsAway() != wasRunningAway) {
            wasRunningAway = !wasRunningAway;
            announceRunaway(sample, action);
        }
    }

    /** Takes in the inputs for which the search has been in vain so far. Allocates nothing, unless there is something to say. */
    public void searched(Start start, long step) {
        if (start.isInVain() == wasUnanswered) {
            return;
        }
        wasUnanswered = !wasUnanswered;
        if (wasUnanswered) {
            say(
                    step,
                    Level.ALARM,
                    "no-response",
                    String.join(", ", start.inputsInVain())
                            + " moved as far as allowed, and nothing measured has answered. Check that the actuator is connected, powered"
                            + " and in remote mode, that the sensor is live, and that limits.input reaches beyond any dead"
                            + " zone. A very slow plant needs a longer sample time. The search goes on");
        } else {
            say(step, Level.INFO, "responding", "the search for a response has ended");
        }
    }

    public void reverted(Supervisor.Reversion reversion, long step) {
        wasReverted = true;
        String fallback = !reversion.toGiven()
                ? "the last proven law"
                : settings.pid().isPresent()
                        ? "the PID"
                        : settings.start().isPresent() ? "the start gain" : "the prior's regulator";
        say(
                step,
                Level.ALARM,
                "reverted",
                "a step cost " + brief(reversion.cost(), 3) + " against a usual " + brief(reversion.provenCost(), 3)
                        + ", so " + fallback
                        + " takes over, and the next law will be more careful. If this repeats, the"
                        + " model misses something. " + modelAdvice());
    }

    /** A designed law takes effect. */
    public void adopted(long step) {
        if (wasReverted) {
            wasReverted = false;
            say(step, Level.INFO, "new-law", "a new law takes over, and is watched beside the proven one");
        }
    }

    private void announceOffTarget(Sample sample, Action action, Target target) {
        if (!wasOffTarget) {
            say(action.step, Level.INFO, "on-target", "the plant is back at its setpoint");
            return;
        }
        String missed = "the setpoint stays missed, with " + worstState(sample);
        String atLimit = inputsAtLimit(saturation.pushesInVain() ? saturatedInput : action.input);
        String blocking = IntStream.range(0, error.length + action.input.length)
                .filter(signal -> isBlocked(target, signal))
                .mapToObj(signal -> settings.signalName(signal) + " is " + target.describeBound(signal))
                .collect(Collectors.joining(" and "));
        String cause = !blocking.isEmpty()
                ? ", because " + blocking
                : atLimit.isEmpty()
                        ? ". " + modelAdvice() + ". A constant load needs a setpoint, and an angle needs wrap"
                        : ", although " + atLimit + ". "
                                + (wasReached
                                        ? "This setpoint has been held before, so check for a failed supply, a seized valve or"
                                                + " drive, and a load that is too large"
                                        : "Check that the setpoint is within reach, and then the supply and the valve or drive");
        say(action.step, Level.ALARM, "off-target", missed + cause);
    }

    /** An input at its limit is left out, since that may be a fault as well as a setpoint out of reach. */
    private boolean isBlocked(Target target, int signal) {
        return switch (target.bound(signal)) {
            case NONE, DOUBT -> false;
            case MIN, MAX -> signal < error.length;
            case MANUAL, HELD_BACK -> true;
        };
    }

    private String inputsAtLimit(double[] input) {
        Limits limits = settings.limits();
        return IntStream.range(0, input.length)
                .filter(j -> input[j] <= limits.inputMin().get(j, 0)
                        || input[j] >= limits.inputMax().get(j, 0))
                .mapToObj(j -> settings.inputs().get(j) + " went to its limit of " + brief(input[j], 4))
                .collect(Collectors.joining(" and "));
    }

    private void announceRunaway(Sample sample, Action action) {
        if (!wasRunningAway) {
            say(action.step, Level.INFO, "runaway-ended", "the error has stopped growing");
            return;
        }
        say(
                action.step,
                Level.FAULT,
                "runaway",
                "the error keeps growing under the best law there is, with "
                        + worstState(sample) + ". Make the plant safe. "
                        + (settings.limits().saturates(action.input)
                                ? "An input is at its limit, so the plant may be beyond its actuator's reach: start nearer"
                                        + " to the setpoint, or widen limits.input"
                                : "Check the actuator and its sign, and that each reply is applied at once. "
                                        + modelAdvice() + ". An unstable plant needs a start gain or a prior"));
    }

    private String modelAdvice() {
        return settings.outputs()
                ? "Look for backlash or friction, and for a dead time of more than " + settings.lags() * 3 / 4
                        + " steps, which needs a longer sample time or history"
                : "A dead time, a lag or a noisy sensor needs outputs in place of states";
    }

    /** The state whose error costs most. */
    private String worstState(Sample sample) {
        Matrix q = settings.cost().q();
        int worst = IntStream.range(0, error.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> q.get(i, i) * error[i] * error[i]))
                .orElseThrow();
        return settings.states().get(worst) + "=" + brief(sample.state[worst], 4) + " for a setpoint of "
                + brief(setpoint[worst], 4);
    }

    private void say(long step, Level level, String kind, String message) {
        listener.notice(new Notice(step, level, kind, message));
    }

    @Override
    public void declare(Archive archive) {
        archive.part("offTarget", offTarget);
        archive.part("saturation", saturation);
        archive.part("runaway", runaway);
        waveCost = archive.number("waveCost", waveCost);
        archive.numbers("setpoint", setpoint);
        archive.numbers("saturatedInput", saturatedInput);
        wasReached = archive.flag("wasReached", wasReached);
        wasOffTarget = archive.flag("wasOffTarget", wasOffTarget);
        wasRunningAway = archive.flag("wasRunningAway", wasRunningAway);
        wasUnanswered = archive.flag("wasUnanswered", wasUnanswered);
        wasReverted = archive.flag("wasReverted", wasReverted);
    }
}
