package dev.dualctl.internal.supervise;

import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.settings.Settings;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Hysteresis switching between a new law and two that have proved themselves on the plant: the one that was given, and
 * the latest that lasted. The law in force is on {@link Probation} against each. If it fails,
 *
 * <ul>
 *   <li>and that proven law would have acted otherwise, the proven law takes over at once. The next law comes after a
 *       dwell time that doubles, and goes half as far;
 *   <li>and that law would have done much the same, the plant or its disturbances have changed.
 * </ul>
 *
 * After either, or after a change that the estimator finds, the present cost becomes the benchmark ("is excused"), so a
 * law fails again only if the cost rises further.
 */
public final class Supervisor {
    /** Whether a law stabilises the estimate in use. */
    public interface StabilityTest {
        boolean isPassedBy(ControlLaw law);
    }

    /**
     * A law is proven once it has been in force for this many steps, and for two settling times. It is also the first
     * dwell time.
     */
    private static final int MIN_TENURE = 20;

    /** Failures beyond this many make the dwell no longer, and the step no shorter. */
    private static final int MAX_FAILURES = 8;

    /** A proven law that has failed is tried again once in so many failures of the others. */
    private static final int RETRY_AFTER = 6;

    /** How far the cost may still rise after a reversion before the proven law is held to have failed too. */
    private static final double AFTER_EFFECT = 20;

    /** The excused cost follows the real one down, staying this many times above its mean over a tenure. */
    private static final double EXCUSE_MARGIN = 2;

    /** The cost has risen if a step costs this many times the usual, which noise alone rarely makes it. */
    private static final double RISE = 9;

    /** The law in force is to blame for a cost if its departures from the latest proven law come to this share of it. */
    private static final double BLAME_BESIDE_LATEST = 0.1;

    /**
     * The given law is the last resort, and a slow mode turns a small departure into a large cost, so far less is enough
     * to try it.
     */
    private static final double BLAME_BESIDE_GIVEN = 0.001;

    /** A law was taken back: the one that takes over, and the costs of a step that decided it. */
    public record Reversion(ControlLaw law, boolean toGiven, double cost, double provenCost) {}

    private final Settings settings;
    private final StabilityTest stabilises;
    private final PerformanceMonitor performance;
    private final RunningCost tenure = new RunningCost();
    private final RunningCost watched = new RunningCost();

    private @Nullable Probation given;
    private @Nullable Probation latest;
    private @Nullable ControlLaw inForce;
    private int setbacks;
    private double excusedCost;
    private double recentCost;
    private int failures;
    private PriorTrial trial;
    private double costAtReversion;
    private long dwellEnd;
    private long lastReversion = -1;

    /**
     * @param increments ξ, which the loop keeps up to date; empty if the settings have no lags
     * @param stabilises whether a law stabilises the estimate in use
     */
    public Supervisor(Settings settings, double[] increments, StabilityTest stabilises) {
        this.stabilises = stabilises;
        this.settings = settings;
        performance = new PerformanceMonitor(settings, increments);
        trial = new PriorTrial(settings, 0);
    }

    /** A design's law takes effect. */
    public void adopted(ControlLaw law, @Nullable CostForecast forecast) {
        if (!settings.isSupervised()) {
            return;
        }
        if (inForce == null && !law.steadyGain().isZero()) {
            given = new Probation(law.feedbackOnly(), BLAME_BESIDE_GIVEN, false);
            performance.expect(forecast);
            dwellEnd = settings.start().isPresent() ? 0 : (long) Math.max(MIN_TENURE, 2 * performance.settlingSteps());
            trial = new PriorTrial(settings, dwellEnd);
        } else if (inForce != null) {
            judge(inForce);
            if (!law.hasFeedbackOf(inForce)) {
                leaveUntestedPrior();
                tenure.restart();
            }
        }
        inForce = law;
        performance.expect(forecast);
    }

    /** A new kind of model takes over. The failures of the old kind's laws are not held against its laws. */
    public void modelReplaced() {
        failures = 0;
        changed(performance.stageCost());
    }

    /** Gives the performance monitor the forecast for a law that has taken over. */
    public void expect(@Nullable CostForecast forecast) {
        performance.expect(forecast);
    }

    /** Notes the answer to a stacked state. */
    public void acted(double[] state, double[] reference, Action action) {
        if (inForce == null) {
            return;
        }
        performance.acted(action, inForce, reference);
        // The forecast's horizon may end before a slow loop has followed a new setpoint.
        allow(performance.foreseenCost());
        if (given != null) {
            given.departed(performance.departureCost(state, action, given.proven()));
        }
        if (latest != null) {
            latest.departed(performance.departureCost(state, action, latest.proven()));
        }
    }

    /** Notes the cost of a step under someone else's control. That is taken for the given law's, which no other may fall behind. */
    public void watched(double cost) {
        watched.add(cost, cost);
        if (given != null && watched.steps() >= MIN_TENURE) {
            given.measured(watched.meanStageCost(), watched.steps());
        }
    }

    public boolean isGiven(ControlLaw law) {
        return given != null && law.hasFeedbackOf(given.proven());
    }

    /**
     * Takes in what came of that answer: a row (1, s, u, x⁺), the stacked state after it, and the estimator's verdict.
     *
     * @param loadSuspected whether the residuals look as under a new load
     * @return null, unless the law in force is taken back
     */
    public @Nullable Reversion observe(
            double[] row, double[] state, Verdict verdict, boolean loadSuspected, long step) {
        Probation best = best();
        if (inForce == null || (inForce.searches() && (best == null || inForce.hasFeedbackOf(best.proven())))) {
            return null;
        }
        double difference = performance.temporalDifference(row, state);
        double cost = Math.max(difference, performance.stageCost());
        tenure.add(difference, performance.stageCost());
        if (isUntestedPrior()) {
            trial.add(performance.errorCost(state), performance.stageCost());
        }
        recentCost += (cost - recentCost) / MIN_TENURE;
        excusedCost = Math.min(excusedCost, EXCUSE_MARGIN * recentCost);
        Probation failed = failedProbation(difference);
        if (trial.appealSucceeds(performance.predictionError()) && given != null && latest == null) {
            given.measured(given.provenCost(), 1);
            return revert(given, cost, step);
        }
        if (verdict == Verdict.OFFSET_MOVED || verdict == Verdict.AWAKENED || (failed != null && loadSuspected)) {
            changed(cost);
        } else if (verdict == Verdict.CONTRADICTED && isThePlantsDoing(step)) {
            plantChanged(cost);
        } else if (failed != null && failed.lawIsToBlame() && isWorthTrying(failed)) {
            return revert(failed, cost, step);
        } else if (failed != null && failed == latest && given != null && !given.isRefuted()) {
            // The latest law is no better. That may be the fault of both, so the test against the given one goes on.
            failed.refute();
        } else if (failed != null && !isAfterEffect(step)) {
            plantChanged(cost);
        }
        return null;
    }

    /**
     * Returns the probation that the law in force has failed, or null. If it fails against the given law, the latest
     * proven one is still preferred where that would have acted differently.
     */
    private @Nullable Probation failedProbation(double difference) {
        boolean failsGiven = given != null && given.fails(difference, performance, excusedCost);
        boolean failsLatest =
                latest != null && latest.fails(difference, performance, excusedCost) && !latest.isRefuted();
        if (failsGiven) {
            return latest != null && latest.lawIsToBlame() && !latest.isRefuted() ? latest : given;
        }
        return failsLatest ? latest : null;
    }

    /**
     * Whether to go back to a proven law. One that has itself failed is tried only when the others keep failing. After
     * the first setback it must also stabilise the estimate; after more, the estimate may be what is wrong.
     */
    private boolean isWorthTrying(Probation fallback) {
        return fallback.isRefuted()
                ? setbacks % RETRY_AFTER == RETRY_AFTER - 1
                : setbacks != 1 || stabilises.isPassedBy(fallback.proven());
    }

    public SupervisorStatus status(long step) {
        if (inForce != null && given != null && isInForce(given)) {
            judge(inForce);
        }
        Probation best = best();
        return new SupervisorStatus(
                Optional.ofNullable(best).map(Probation::proven),
                Optional.ofNullable(given)
                        .filter(probation -> !probation.isRefuted() || latest == null)
                        .map(probation -> probation.proven().steadyGain()),
                best == null ? Double.POSITIVE_INFINITY : best.provenCost(),
                setbacks,
                isUntestedPrior() && trial.stateHasGrown(),
                dwells(step) ? 0 : 1.0 / (1 << failures));
    }

    /**
     * Whether a design that arrives now must not replace the law in force: it repeats a mistake that has been taken back
     * since, or a proven law can hold the plant until one comes that rests on more than twice the data.
     *
     * @param epoch the step at which the design's data began
     */
    public boolean withholds(long requestedAt, long epoch, long step) {
        return lastReversion > requestedAt
                || (best() != null && setbacks == 0 && step - requestedAt > requestedAt - epoch);
    }

    /** Whether a law was given, and the cost has not kept rising since a law was last proved. */
    public boolean givenLawHolds() {
        return given != null && setbacks <= SupervisorStatus.MAX_SETBACKS;
    }

    public boolean dwells(long step) {
        return step < dwellEnd;
    }

    /** Whether a contradiction shows a change of the plant, and not the work of this law or of one just taken back. */
    private boolean isThePlantsDoing(long step) {
        Probation best = best();
        return costHasRisen() && (best == null || !best.lawIsToBlame()) && !isAfterEffect(step);
    }

    /** Behind a dead time or a lag, a law that was taken back goes on raising the cost for a while, but not without end. */
    private boolean isAfterEffect(long step) {
        return lastReversion >= 0 && dwells(step) && performance.stageCost() < AFTER_EFFECT * costAtReversion;
    }

    /** A model can be wrong while the law does as well as ever, so a contradiction alone says nothing against the law. */
    private boolean costHasRisen() {
        Probation best = best();
        double usual = Math.min(tenure.meanStageCost(), best == null ? Double.POSITIVE_INFINITY : best.provenCost());
        return performance.stageCost() > RISE * usual;
    }

    private boolean isInForce(Probation probation) {
        return inForce != null && inForce.hasFeedbackOf(probation.proven());
    }

    private @Nullable Probation best() {
        return latest != null ? latest : given;
    }

    private Reversion revert(Probation failed, double cost, long step) {
        boolean toGiven = failed == given;
        // After a reversion to the latest law nothing is excused, so that the given law can follow quickly.
        excuse(toGiven || given == null ? cost : 0);
        dwellEnd = step + ((long) MIN_TENURE << failures);
        failures = Math.min(MAX_FAILURES, failures + 1);
        lastReversion = step;
        costAtReversion = cost;
        latest = toGiven ? null : latest;
        inForce = failed.proven().from(step);
        return new Reversion(inForce, toGiven, cost, failed.provenCost());
    }

    /** The latest law was tuned to the plant as it was. The given one is likelier to be robust. */
    private void plantChanged(double cost) {
        Probation best = best();
        if (best != null && isInForce(best)) {
            best.refute();
            // Its failure right after a reversion is the second in a row.
            setbacks += failures > 0 ? 1 : 0;
        }
        setbacks++;
        leaveUntestedPrior();
        changed(cost);
        latest = given == null || given.isRefuted() ? latest : null;
        // There is no point in staying near a law that fails.
        Probation left = best();
        failures = left == null || left.isRefuted() ? 0 : failures;
    }

    private boolean isUntestedPrior() {
        return given != null && trial.steps() > 0 && Double.isInfinite(given.provenCost());
    }

    private boolean seemsToFail(ControlLaw law) {
        return performance.stageCost() > tenure.meanStageCost() && !stabilises.isPassedBy(law);
    }

    /**
     * A prior's regulator that is replaced during its trial stays the last resort, with its cost so far as the
     * benchmark. If the state grew under it, it counts as refuted.
     */
    private void leaveUntestedPrior() {
        if (given != null && isUntestedPrior()) {
            given.measured(tenure.meanStageCost(), Math.max(1, tenure.steps()));
            dwellEnd = 0;
            setbacks = Math.max(1, setbacks);
            if (trial.stateHasGrown() && tenure.steps() < trial.steps() - 1) {
                given.refute();
                trial.cutShort();
            }
        }
    }

    private void changed(double cost) {
        excuse(cost);
        dwellEnd = 0;
    }

    private void allow(double cost) {
        excusedCost = Math.max(excusedCost, cost);
        recentCost = Math.max(recentCost, cost);
    }

    private void excuse(double cost) {
        allow(cost);
        tenure.restart();
        if (given != null) {
            given.restart();
        }
        if (latest != null) {
            latest.restart();
        }
    }

    /** A law is leaving. If it has lasted, it is the latest proven one. */
    private void judge(ControlLaw leaving) {
        boolean isGiven = isGiven(leaving);
        boolean lasted = tenure.steps() >= MIN_TENURE - 1
                && tenure.steps() >= (isGiven ? trial.steps() - 1 : 2 * performance.settlingSteps());
        Probation best = best();
        if (lasted && isGiven && isUntestedPrior() && seemsToFail(leaving)) {
            leaveUntestedPrior();
            tenure.restart();
            return;
        }
        if (lasted && !leaving.searches() && !leaving.steadyGain().isZero() && (best == null || !best.inDoubt())) {
            boolean isNew = best == null || !(isGiven || leaving.hasFeedbackOf(best.proven()));
            failures = isNew ? Math.max(0, failures - 1) : failures;
            latest = isGiven ? null : new Probation(leaving.feedbackOnly(), BLAME_BESIDE_LATEST, true);
            requireNonNull(best()).measured(tenure.cost(performance.promisedCost()), tenure.steps());
            setbacks = 0;
        }
    }
}
