package dev.dualctl.internal.supervise;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.sense.RegressorLayout;
import dev.dualctl.internal.settings.Settings;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Hysteresis switching. If the law in force fails its {@link Comparison} with the proven ones, one of those takes over that was
 * cheaper and would have acted otherwise. If there is none, the plant or its disturbances have changed. A step allocates
 * nothing, unless the state changes.
 */
public final class Supervisor implements Stateful {
    public enum State {
        /** The law in force does about as well as the proven ones, if there are any. */
        WATCHING,
        /** A proven law has the plant to itself: a prior's regulator until its cost is known, or any after a reversion. */
        DWELLING,
        /** The cost has grown far during a dwell. If the estimate refutes the law, a new one may come at once. */
        GROWING,
        /** The cost has risen with no new law to blame, as under a load. This lasts until a law is proven. */
        DISTURBED,
        /** It has then risen again, as in an unstable loop. The estimate may be what is wrong. */
        FAILING;

        boolean dwells() {
            return this == DWELLING || this == GROWING;
        }

        boolean holds() {
            return this != DISTURBED && this != FAILING;
        }
    }

    /** What the estimate in use expects of a law; nothing if there is none, or the law does not stabilise it. */
    public interface Forecaster {
        Optional<CostForecast> forecast(ControlLaw law);
    }

    /** A law was taken back: the one that takes over, and the costs of a step that decided it. */
    public record Reversion(ControlLaw law, boolean toGiven, double cost, double provenCost) {}

    /** A law is proven once it has lasted this many steps, and a learnt one two settling times. It is also the first dwell. */
    private static final int MIN_TENURE = 20;

    /** Reversions beyond this many make the dwell no longer, and the trust no less. */
    private static final int MAX_REVERSIONS = 8;

    /** No better law comes while a prior's regulator is measured, so that takes at most this share of a run. */
    private static final double MEASURING_SHARE = 0.04;

    /** From rest, or behind a dead time after a bad law, the cost grows under any law, but seldom by this factor. */
    private static final double GROWTH = 30;

    /** The cost has risen if a step costs this many times the usual, which noise alone rarely makes it. */
    private static final double RISE = 9;

    private final Settings settings;
    private final Forecaster forecaster;
    private final PerformanceMonitor performance;
    private final Comparison laws;
    private final RunningCost tenure = new RunningCost();
    private final RunningCost manual = new RunningCost();

    private State state = State.WATCHING;
    private @Nullable ControlLaw inForce;
    private boolean searching;
    private int reversions;
    private long lastReversion = -1;
    private long dwellEnd;
    private double firstErrorOfDwell;

    /** τ under a prior's regulator on states, by that prior; otherwise zero. */
    private double priorSettlingSteps;

    private double transitSteps;
    private double waveCost;

    /** @param increments ξ, which the loop keeps up to date; empty if the settings have no lags */
    public Supervisor(Settings settings, double[] increments, Forecaster forecaster) {
        this.settings = settings;
        this.forecaster = forecaster;
        performance = new PerformanceMonitor(settings, increments);
        laws = new Comparison(performance);
    }

    /** A design's law takes effect. */
    public void adopted(ControlLaw law, @Nullable CostForecast forecast) {
        if (!settings.isSupervised()) {
            return;
        }
        boolean isGiven = inForce == null && !law.steadyGain().isZero();
        if (inForce != null) {
            promote(inForce);
            if (!law.hasFeedbackOf(inForce)) {
                endDwell();
                tenure.restart();
            }
        }
        inForce = law;
        performance.expect(forecast);
        laws.given = isGiven ? new ProvenLaw(law) : laws.given;
        if (isGiven && settings.start().isEmpty()) {
            priorSettlingSteps = settings.prior().isPresent() ? performance.settlingSteps() : 0;
            double affordable = MEASURING_SHARE * (double) settings.horizon().orElse(Long.MAX_VALUE);
            dwellUntil((long) Math.min(Math.max(MIN_TENURE, 2 * performance.settlingSteps()), affordable));
        }
    }

    /**
     * Follows a restoration from a supervisor under other settings. What was measured under the old cost is converted, law by law, so
     * that all are compared under the new one.
     */
    public void takeOverFrom(Supervisor before, UnaryOperator<ControlLaw> toNewLimits) {
        CostChange change = new CostChange(before.settings.cost(), before.forecaster, settings.cost(), forecaster);
        laws.given = laws.given == null ? null : laws.given.converted(toNewLimits, change);
        laws.latest = laws.latest == null ? null : laws.latest.converted(toNewLimits, change);
        if (inForce != null) {
            double factor = change.factor(inForce);
            performance.expect(forecaster.forecast(inForce).orElse(null));
            performance.scale(factor);
            tenure.scale(factor);
            manual.scale(factor);
            laws.scale(factor);
            firstErrorOfDwell *= factor;
        }
    }

    /** A new kind of model takes over. The reversions of the old kind's laws are not held against its laws. */
    public void modelReplaced() {
        reversions = 0;
        endDwell();
        beginAgain(performance.stageCost());
    }

    /** An input has gone to manual or come back, or a signal has gone off control or come back. The laws learnt so far were for another task. */
    public void modeChanged() {
        laws.latest = null;
        modelReplaced();
    }

    /**
     * The next answer is for a new setpoint. The error's cost falls by the factor e in a settling time, and twice the time until
     * it is 1 allows for an input at its limit.
     */
    public void setpointMoved(double[] reference) {
        double steps = 2 * priorSettlingSteps * StrictMath.log(Math.max(1, performance.costOfMove(reference)));
        if (steps > transitSteps && laws.given != null && isCredible(laws.given)) {
            transitSteps = steps;
        }
    }

    /** Notes the answer to a stacked state. */
    public void acted(double[] stacked, double[] reference, Action action) {
        if (inForce == null) {
            return;
        }
        performance.acted(action, inForce, reference);
        // The forecast's horizon may end before a slow loop has followed a new setpoint.
        laws.excuse(Math.max(waveCost, performance.foreseenCost()));
        laws.acted(stacked, action);
        transitSteps = Math.max(0, transitSteps - 1);
        answered(action.step);
    }

    /** Notes a step under someone else's control. Its cost is taken for the given law's, which no other may fall behind. */
    public void watched(Action action) {
        manual.add(action.cost, action.cost);
        if (laws.given != null && manual.steps() >= MIN_TENURE) {
            laws.given.measured(manual.meanStageCost(), manual.steps());
        }
        answered(action.step);
    }

    /**
     * Takes in what came of the last answer: a row (1, s, u, x⁺), the stacked state after it, and the estimator's verdict.
     *
     * @param loadSuspected whether the residuals look as under a new load
     * @return null, unless the law in force is taken back
     */
    public @Nullable Reversion observe(
            double[] row, double[] stacked, Verdict verdict, boolean loadSuspected, long step) {
        if (inForce == null || (searching && (laws.best() == null || isInForce(laws.best())))) {
            return null;
        }
        performance.observe(row, stacked);
        tenure.add(performance.temporalDifference(), performance.stageCost());
        if (state.dwells()) {
            firstErrorOfDwell = firstErrorOfDwell > 0 ? firstErrorOfDwell : performance.errorCost();
            boolean grown = Math.max(performance.errorCost(), performance.stageCost()) > GROWTH * firstErrorOfDwell;
            state = grown ? State.GROWING : State.DWELLING;
        }
        if (laws.given != null && wasDroppedInVain(laws.given, step)) {
            return revert(laws.given, step);
        }
        boolean fails = laws.fails();
        if (verdict == Verdict.OFFSET_MOVED || verdict == Verdict.AWAKENED || (fails && loadSuspected)) {
            endDwell();
            beginAgain(performance.lastCost());
        } else if (verdict == Verdict.CONTRADICTED && isThePlantsDoing()) {
            plantChanged();
        } else if (fails && tenure.steps() < PerformanceMonitor.FEWEST_STEPS && performance.errorHasFallen()) {
            // The climb is an earlier law's, and this one has just turned it round.

            beginAgain(performance.lastCost());
        } else if (fails) {
            return failed(step);
        } else if (!laws.isClimbing()) {
            proveGiven();
        }
        return null;
    }

    public SupervisorStatus status() {
        Optional<ProvenLaw> best = Optional.ofNullable(laws.best()).filter(ProvenLaw::isEstablished);
        Optional<ControlLaw> given = Optional.ofNullable(laws.given)
                .filter(proven ->
                        proven.isEstablished() && (!proven.isFalsified() || laws.latest == null || transitSteps > 0))
                .map(ProvenLaw::law);
        return new SupervisorStatus(
                state,
                best.map(ProvenLaw::law),
                given,
                best.map(ProvenLaw::cost).orElse(Double.POSITIVE_INFINITY),
                1.0 / (1 << standingReversions()),
                transitSteps > 0 && given.isPresent());
    }

    /**
     * Whether a design that arrives now must not replace the law in force: it repeats a mistake that has been taken back
     * since, or a proven law can hold the plant until one comes that rests on more than twice the data.
     *
     * @param epoch the step at which the design's data began
     */
    public boolean withholds(long requestedAt, long epoch, long step) {
        return lastReversion > requestedAt
                || (laws.best() != null && state.holds() && step - requestedAt > requestedAt - epoch);
    }

    /** Says whether the law that has just been adopted runs beside a step test, which is not held against it or for it. */
    public void searching(boolean isSearching) {
        searching = isSearching;
    }

    /** Says what the plant test's wave on the law that has just been adopted may cost in a step. The law fails only beyond that. */
    public void expectWave(double peakCost) {
        waveCost = peakCost;
    }

    public boolean isGiven(ControlLaw law) {
        return laws.given != null && law.hasFeedbackOf(laws.given.law());
    }

    /** Whether a law was given, and the cost has not kept rising since a law was last proven. */
    public boolean givenLawHolds() {
        return laws.given != null && state != State.FAILING;
    }

    /** Whether a proven law may have the plant to itself for now, so that a design is due when that ends. */
    public boolean dwells() {
        return state.dwells() || transitSteps > 0;
    }

    private @Nullable Reversion failed(long step) {
        ProvenLaw latest = laws.latest;
        ProvenLaw given = laws.given;
        if (latest != null && laws.actsOtherwise(latest) && isCredible(latest)) {
            return revert(latest, step);
        }
        if (given != null && laws.wasCheaper(given) && laws.actsOtherwise(given) && isCredible(given)) {
            return revert(given, step);
        }
        if (latest != null && given != null && !given.isFalsified() && !laws.wasCheaper(given)) {
            // The latest law is no better. That may be the fault of both, so the test goes on against the given one.
            laws.latest = null;
            laws.restart();
        } else if (state == State.DWELLING) {
            // Behind a dead time or a lag, the law that was taken back goes on raising the cost for a while.
            beginAgain(performance.lastCost());
        } else {
            plantChanged();
        }
        return null;
    }

    /** A dead time can make the first estimate refute a prior's regulator that works. So that gets one more chance, if the model has had the
     * rows to learn, and its predictions still miss by far more than the error that the regulator left. */
    private boolean wasDroppedInVain(ProvenLaw given, long step) {
        return !given.isEstablished()
                && !state.holds()
                && laws.latest == null
                && lastReversion < 0
                && step > 2L * RegressorLayout.of(settings).width()
                && performance.predictionError() > RISE * firstErrorOfDwell;
    }

    /** Once the plant may have changed, a proven law must stabilise the estimate, until that is in doubt too. It is in doubt at once
     * if a prior's regulator was dropped on its word, and what came instead has failed. */
    private boolean isCredible(ProvenLaw proven) {
        if (!proven.isFalsified() && (state == State.FAILING || state.holds() == proven.isEstablished())) {
            return true;
        }
        return proven.isEstablished() && forecaster.forecast(proven.law()).isPresent();
    }

    /** A model can be wrong while the law does as well as ever, so a contradiction shows a change only if the cost has risen. */
    private boolean isThePlantsDoing() {
        ProvenLaw best = laws.best();
        double usual = Math.min(tenure.meanStageCost(), best == null ? Double.POSITIVE_INFINITY : best.cost());
        return state != State.DWELLING
                && performance.stageCost() > RISE * Math.max(usual, laws.excusedLevel())
                && (best == null || !laws.actsOtherwise(best));
    }

    private Reversion revert(ProvenLaw to, long step) {
        boolean toGiven = to == laws.given;
        double cost = performance.lastCost();
        // After a reversion to the latest law nothing is excused, so that the given law can follow quickly.
        beginAgain(toGiven || laws.given == null ? cost : 0);
        dwellUntil(step + ((long) MIN_TENURE << reversions));
        reversions = Math.min(MAX_REVERSIONS, reversions + 1);
        lastReversion = step;
        waveCost = 0;
        to.setEstablished(true);
        laws.latest = toGiven ? null : to;
        inForce = to.law().from(step);
        performance.expect(forecaster.forecast(inForce).orElse(null));
        return new Reversion(inForce, toGiven, cost, to.cost());
    }

    private void plantChanged() {
        State next = state.holds() ? State.DISTURBED : State.FAILING;
        endDwell();
        state = next;
        transitSteps = 0;
        beginAgain(performance.lastCost());
        ProvenLaw best = laws.best();
        if (best != null && isInForce(best)) {
            best.falsify();
        }
        // The latest law was tuned to the plant as it was. The given one is likelier to be robust.
        laws.latest = laws.given == null || laws.given.isFalsified() ? laws.latest : null;
        // There is no point in staying near a law that fails.
        ProvenLaw left = laws.best();
        reversions = left == null || left.isFalsified() ? 0 : reversions;
    }

    private void dwellUntil(long step) {
        state = State.DWELLING;
        dwellEnd = step;
        firstErrorOfDwell = performance.errorCost();
    }

    private void answered(long step) {
        if (step + 1 >= dwellEnd) {
            endDwell();
        }
    }

    /** Ends a dwell, if there is one. A prior's regulator keeps its cost so far as its benchmark, however short that was. */
    private void endDwell() {
        ProvenLaw dwelt = laws.best();
        if (!state.dwells() || dwelt == null) {
            return;
        }
        state = state == State.GROWING && forecaster.forecast(dwelt.law()).isEmpty() ? State.DISTURBED : State.WATCHING;
        if (Double.isInfinite(dwelt.cost())) {
            dwelt.measured(tenure.cost(performance.promisedCost()), tenure.steps());
            dwelt.setEstablished(state == State.WATCHING && dwellEnd >= MIN_TENURE);
            laws.excuse(performance.lastCost());
        }
        if (state == State.DISTURBED) {
            firstErrorOfDwell = performance.errorCost();
            beginAgain(performance.lastCost());
            reversions = 0;
        }
    }

    /** A learnt law that has lasted becomes the latest proven one. */
    private void promote(ControlLaw law) {
        if (!learntLawHasLasted()) {
            return;
        }
        reversions = standingReversions();
        ProvenLaw latest = laws.latest != null && isInForce(laws.latest) ? laws.latest : new ProvenLaw(law);
        laws.latest = latest;
        prove(latest);
    }

    private boolean learntLawHasLasted() {
        return inForce != null
                && !isGiven(inForce)
                && !searching
                && !inForce.steadyGain().isZero()
                && hasLasted(2 * performance.settlingSteps());
    }

    /** Each new law that lasts makes up for one reversion. */
    private int standingReversions() {
        return Math.max(0, reversions - (learntLawHasLasted() && !isInForce(laws.latest) ? 1 : 0));
    }

    /** The given law is measured whenever it is in force. After a change, the estimate must agree that it works. */
    private void proveGiven() {
        ProvenLaw given = laws.given;
        if (given != null && isInForce(given) && hasLasted(0) && (state.holds() || performance.promisedCost() > 0)) {
            laws.latest = null;
            prove(given);
        }
    }

    private boolean hasLasted(double steps) {
        return tenure.steps() >= Math.max(MIN_TENURE - 1, steps) && !laws.isHalfwayToFailing();
    }

    private void prove(ProvenLaw proven) {
        proven.measured(tenure.cost(performance.promisedCost()), tenure.steps());
        proven.setEstablished(true);
        state = state.holds() ? state : State.WATCHING;
    }

    /** The law in force is judged from here on, and fails only if the cost rises above this. */
    private void beginAgain(double excusedCost) {
        laws.excuse(excusedCost);
        laws.restart();
        tenure.restart();
    }

    private boolean isInForce(@Nullable ProvenLaw proven) {
        return inForce != null && proven != null && inForce.hasFeedbackOf(proven.law());
    }

    @Override
    public void declare(Archive archive) {
        state = archive.constant("state", state);
        inForce = archive.nullable("inForce", inForce, ControlLaw.class);
        archive.part("performance", performance);
        archive.part("laws", laws);
        archive.part("tenure", tenure);
        archive.part("manual", manual);
        searching = archive.flag("searching", searching);
        reversions = archive.count("reversions", reversions);
        lastReversion = archive.count("lastReversion", lastReversion);
        dwellEnd = archive.count("dwellEnd", dwellEnd);
        firstErrorOfDwell = archive.number("firstErrorOfDwell", firstErrorOfDwell);
        priorSettlingSteps = archive.number("priorSettlingSteps", priorSettlingSteps);
        transitSteps = archive.number("transitSteps", transitSteps);
        waveCost = archive.number("waveCost", waveCost);
    }
}
