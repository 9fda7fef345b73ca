package dev.dualctl.internal.alarm;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.alarm.Notice.Level;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.estimate.arx.PlantChange;
import dev.dualctl.internal.estimate.monitor.DataScreen;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.UpdateSchedule;
import dev.dualctl.internal.update.Design;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Words the controller's notices. A condition that lasts is announced when it begins, not at every step. */
public final class ModelAlarms implements Stateful {

    /** So many states in a row that do not follow one another are a fault of the link, and no chance. */
    private static final int MAX_BREAKS = 20;

    /** An input must have had no effect for this many steps, which a new dead time seldom explains. */
    private static final int IDLE_STEPS = 12;

    private final Settings settings;
    private final NoticeListener listener;

    private final Map<DataScreen.State, Long> screenings = new EnumMap<>(DataScreen.State.class);

    private final WrapDetector wraps;

    private boolean fallingBack;
    private boolean unstabilisable;

    private boolean noiseRefuted;
    private boolean overran;
    private long breaksInARow;
    private long idleSteps;

    public ModelAlarms(Settings settings, NoticeListener listener) {
        this.settings = settings;
        this.listener = listener;
        wraps = new WrapDetector(settings);
    }

    public void started() {
        if (settings.start().isPresent()
                || settings.prior().isPresent()
                || settings.outputPrior().isPresent()) {
            return;
        }
        String plan = settings.outputs()
                ? "stepping each input until the plant answers"
                : "probing for " + new UpdateSchedule(settings).startUpSteps() + " steps without feedback";
        say(0, Level.INFO, "cold-start", "no start gain and no prior: " + plan);
    }

    public void foundHiddenStates(Optional<PlantChange> change, long step) {
        String finding = change.map(found ->
                        "the inputs now act " + found.delay() + (found.delay() == 1 ? " step" : " steps") + " later")
                .orElse("the past predicts far better than the state alone");
        say(
                step,
                Level.INFO,
                "history",
                finding + ", so the states are taken as outputs from now on, with a history of " + settings.lags());
    }

    public void startsAnew(String reason, long step) {
        say(step, Level.INFO, "history", reason + ", so the states are taken as outputs, and a step test begins");
    }

    public void stalled(long step) {
        say(
                step,
                Level.ALARM,
                "contradiction",
                "the model keeps an input at its limit, far from the setpoint, so it is dropped and learnt again");
    }

    public void heldDisturbance(int signal, double value, long step) {
        say(
                step,
                Level.ALARM,
                "jump",
                settings.states().get(signal) + "=" + brief(value, 4)
                        + " is far from all its values so far, and is not fed forward unless it stays there");
    }

    /** Of each reason, only the 1st, the 10th, the 100th time and so on. */
    public void screened(DataScreen.State state, long step) {
        long count = screenings.merge(state, 1L, Long::sum);
        if (Long.toString(count).matches("10*")) {
            say(step, Level.INFO, "set-aside", state.reason() + (count > 1 ? " (" + count + " times so far)" : ""));
        }
    }

    /** Takes in the input that has no effect at present, or −1 for all of them. Allocates nothing, unless there is something to say. */
    public void idle(OptionalInt input, long step) {
        idleSteps = input.isPresent() ? idleSteps + 1 : 0;
        if (idleSteps == IDLE_STEPS) {
            String names = input.getAsInt() < 0
                    ? String.join(", ", settings.inputs())
                    : settings.inputs().get(input.getAsInt());
            say(
                    step,
                    Level.ALARM,
                    "no-effect",
                    "the moves of " + names
                            + " have stopped having an effect: check its supply, and that it has not seized. The model is kept meanwhile");
        }
    }

    public void judged(Verdict verdict, long step) {
        if (verdict == Verdict.AWAKENED) {
            screened(DataScreen.State.WAKING, step);
        }
        if (verdict == Verdict.CONTRADICTED) {
            say(
                    step,
                    Level.ALARM,
                    "contradiction",
                    "the data contradicts the model, which is widened and learnt again");
        }
    }

    public void designed(Design design, long step) {
        if (design.outcome() == Design.Outcome.FAILED) {
            say(step, Level.FAULT, "design-failed", "a design failed, and feedback goes on: " + design.remark());
            return;
        }
        boolean was = unstabilisable;
        unstabilisable = design.outcome() == Design.Outcome.UNSTABILISABLE;
        if (unstabilisable && !was) {
            say(
                    step,
                    Level.INFO,
                    "unstabilisable",
                    "the estimate cannot be stabilised: keeping the last gain and probing");
        }
        design.estimate().ifPresent(estimate -> checkNoise(estimate, step));
    }

    private void checkNoise(Estimate estimate, long step) {
        if (noiseRefuted || settings.noise().isEmpty()) {
            return;
        }
        Matrix given = settings.noise().get();
        for (int i = 0; i < given.rows() && !noiseRefuted; i++) {
            double used = estimate.noise().get(i, i);
            double told = given.get(i, i);
            noiseRefuted = told > 0 && (used > 2 * told || used < told / 2);
            if (noiseRefuted) {
                say(
                        step,
                        Level.INFO,
                        "noise",
                        "the residuals differ from the given noise, so their own covariance is used: "
                                + settings.states().get(i) + " has a variance of " + brief(used, 3) + ", not "
                                + brief(told, 3));
            }
        }
    }

    /** Takes in a step, with its sample as it was received and as it is believed. */
    public void acted(Sample received, Sample sample, Action action, boolean nowFallingBack) {
        if (action.error == null) {
            String wrapped = wraps.observe(received.state, sample.state);
            if (wrapped != null) {
                say(action.step, Level.ALARM, "wrapped", wrapped);
            }
            breaksInARow = action.consecutive ? 0 : breaksInARow + 1;
            if (breaksInARow == MAX_BREAKS) {
                say(
                        action.step,
                        Level.ALARM,
                        "not-learning",
                        "nothing can be learnt: of the last " + MAX_BREAKS
                                + " states, none followed the one before it; t must rise by 1, and replies must be in time");
            }
        }
        if (action.error != null) {
            say(action.step, Level.ALARM, "bad-frame", action.error);
        } else if (nowFallingBack != fallingBack) {
            fallingBack = nowFallingBack;
            int state = settings.limits().violatedState(sample.state);
            if (state >= 0) {
                say(action.step, Level.ALARM, "state-limit", violation(state, sample.state[state]));
            } else {
                say(action.step, Level.INFO, "state-recovered", "the plant is back within its limits");
            }
        }
    }

    public void overran(double spent, double allowance, long step) {
        if (!overran) {
            overran = true;
            say(
                    step,
                    Level.ALARM,
                    "budget",
                    "the energy budget cannot be kept, spent=" + brief(spent, 3) + " allowed="
                            + brief(spent + allowance, 3) + "; only the minimum-energy feedback runs while that is so");
        }
    }

    private String violation(int state, double value) {
        Limits limits = settings.limits();
        return settings.states().get(state) + "=" + brief(value) + " is outside its limits, min="
                + brief(limits.stateMin().get(state, 0)) + " max="
                + brief(limits.stateMax().get(state, 0))
                + (limits.fallback().isPresent() ? ": the fallback takes over" : ": probing stops, feedback goes on");
    }

    private void say(long step, Level level, String kind, String message) {
        listener.notice(new Notice(step, level, kind, message));
    }

    @Override
    public void declare(Archive archive) {
        archive.part("wraps", wraps);
        fallingBack = archive.flag("fallingBack", fallingBack);
        unstabilisable = archive.flag("unstabilisable", unstabilisable);

        noiseRefuted = archive.flag("noiseRefuted", noiseRefuted);
        overran = archive.flag("overran", overran);
        breaksInARow = archive.count("breaksInARow", breaksInARow);
        idleSteps = archive.count("idleSteps", idleSteps);
        archive.part("screenings", counts -> {
            for (DataScreen.State state : DataScreen.State.values()) {
                screenings.put(state, counts.count(state.name(), screenings.getOrDefault(state, 0L)));
            }
        });
    }
}
