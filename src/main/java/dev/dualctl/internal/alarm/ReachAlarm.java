package dev.dualctl.internal.alarm;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.Target;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Mode;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.SteadyStateTarget;
import dev.dualctl.internal.update.Design;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Says when the {@link Target} misses the setpoint, and names the limits that bind. A model is a poor guide far from its data, so the alarm
 * waits until the plant bears it out: over a window of steps, the error is mostly an offset, and that offset is the target's.
 */
public final class ReachAlarm implements Stateful {
    private static final int WINDOW = 16;

    /** A miss is of no account if it costs less than this share of 1, and of the largest error there has been. */
    private static final double NEGLIGIBLE = 0.01;

    /** The plant has arrived once its distance from the target costs this share of the miss, or less. */
    private static final double ARRIVED = 0.1;

    private final Settings settings;
    private final NoticeListener listener;
    private final ErrorWindow errors;
    private final ErrorWindow misses;
    private final double[] error;
    private final double[] miss;

    /** Whether a model of the states has no equilibrium at the setpoint, beyond its own doubt. */
    private boolean lacksEquilibrium;

    private double largestCost;
    private boolean unreachable;

    ReachAlarm(Settings settings, NoticeListener listener) {
        this.settings = settings;
        this.listener = listener;
        errors = new ErrorWindow(settings.cost().q());
        misses = new ErrorWindow(settings.cost().q());
        error = new double[settings.stateCount()];
        miss = new double[error.length];
    }

    public void designed(Design design, Matrix setpoint) {
        if (design.law().isPresent()) {
            lacksEquilibrium = design.estimate()
                    .filter(estimate -> design.unanswered().isEmpty()
                            && estimate.affine()
                            && SteadyStateTarget.isOutOfReach(estimate, settings, setpoint))
                    .isPresent();
        }
    }

    /** Takes in a step under automatic control. Allocates nothing, unless there is something to say. */
    public void acted(Sample sample, Action action, Target target) {
        boolean isBeyondLimits = false;
        for (int i = 0; i < error.length; i++) {
            boolean counts = settings.tracks(i) && !Mode.has(action.offControl, i);
            error[i] = counts ? sample.state[i] - action.setpoint[i] : 0;
            miss[i] = counts ? target.get(i) - action.setpoint[i] : 0;
            isBeyondLimits |= counts && !settings.limits().allows(i, action.setpoint[i]) && miss[i] != 0;
        }
        double cost = settings.cost().q().form(error, error);
        largestCost = Math.max(largestCost, cost);
        errors.add(error, cost, false);
        if (!isBeyondLimits && !hasCause(target, action)) {
            Arrays.fill(miss, 0);
        }
        misses.add(miss, settings.cost().q().form(miss, miss), false);
        if (isBeyondLimits && !unreachable) {
            raise(action, target);
        }
        if (misses.steps() < WINDOW) {
            return;
        }
        boolean isMissed = misses.meanCost() > NEGLIGIBLE * Math.min(1, largestCost);
        if (unreachable && !isMissed && !isBeyondLimits) {
            unreachable = false;
            listener.notice(new Notice(
                    action.step, Notice.Level.INFO, "setpoint-reachable", "the target is at the setpoint again"));
        } else if (!unreachable && isMissed && hasCause(target, action) && hasArrived()) {
            raise(action, target);
        }
        errors.close(false);
        misses.close(false);
    }

    private boolean hasArrived() {
        return errors.isMostlyOffset() && errors.costOfOffsetFrom(misses) <= ARRIVED * misses.meanCost();
    }

    /** Otherwise a miss is only the model's error, or ends when the model is trusted further. */
    private boolean hasCause(Target target, Action action) {
        boolean hasLimit = false;
        for (int signal = 0; signal < error.length + settings.inputCount(); signal++) {
            if (target.bound(signal) == Target.Bound.DOUBT) {
                return false;
            }
            hasLimit |= target.bound(signal) != Target.Bound.NONE;
        }
        return hasLimit
                || lacksEquilibrium
                || (settings.outputs()
                        && settings.trackedCount() - Long.bitCount(action.offControl) > settings.inputCount());
    }

    private void raise(Action action, Target target) {
        unreachable = true;

        String limits = IntStream.range(0, miss.length + settings.inputCount())
                .filter(signal -> target.bound(signal) != Target.Bound.NONE)
                .mapToObj(signal -> settings.signalName(signal) + " " + target.describeBound(signal))
                .collect(Collectors.joining(", "));
        Matrix q = settings.cost().q();
        double worst = IntStream.range(0, miss.length)
                .mapToDouble(i -> q.get(i, i) * miss[i] * miss[i])
                .max()
                .orElseThrow();
        String missed = IntStream.range(0, miss.length)
                .filter(i -> q.get(i, i) * miss[i] * miss[i] >= NEGLIGIBLE * worst)
                .mapToObj(i -> settings.states().get(i) + "=" + brief(target.get(i), 4) + " for a setpoint of "
                        + brief(action.setpoint[i], 4))
                .collect(Collectors.joining(", "));
        listener.notice(new Notice(
                action.step,
                Notice.Level.ALARM,
                "setpoint-unreachable",
                (limits.isEmpty()
                                ? "by the model, no input holds the setpoint"
                                : "the setpoint is out of reach with " + limits)
                        + "; holding the nearest steady state, " + missed));
    }

    @Override
    public void declare(Archive archive) {
        archive.part("errors", errors);
        archive.part("misses", misses);
        lacksEquilibrium = archive.flag("lacksEquilibrium", lacksEquilibrium);
        largestCost = archive.number("largestCost", largestCost);
        unreachable = archive.flag("unreachable", unreachable);
    }
}
