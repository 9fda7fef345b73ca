package dev.dualctl.internal.control;

import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.estimate.Estimator.Verdict;
import java.util.Optional;
import java.util.function.Predicate;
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
 * After either, or a change that the estimator finds, the present cost is excused: a law fails only if it does worse still.
 */
final class Supervisor {
    /** A law must last this many steps, and two settling times, to prove itself. It is also the first dwell time. */
    private static final int MIN_TENURE = 20;

    /** Failures beyond this many make the dwell no longer, and the step no shorter. */
    private static final int MAX_FAILURES = 8;

    /** The excused cost follows the real one down, staying this many times above its mean over a tenure. */
    private static final double EXCUSE_MARGIN = 2;

    /** An untested law lets the state grow if a step costs this many times its mean so far. */
    private static final double GROWTH = 3;

    /** The law in force is to blame for a cost if its departures from the latest proven law come to this share of it. */
    private static final double BLAME_BESIDE_LATEST = 0.1;

    /** The given law is the last resort, and may be fragile, so far less is enough to try it. */
    private static final double BLAME_BESIDE_GIVEN = 0.02;

    /** A law was taken back: the one that takes over, and the costs of a step that decided it. */
    record Reversion(ControlLaw law, boolean toGiven, double cost, double provenCost) {}

    private final Settings settings;
    private final Predicate<ControlLaw> stabilises;
    private final CostGauge gauge;
    private final Tenure tenure = new Tenure();

    private @Nullable Probation given;
    private @Nullable Probation latest;
    private @Nullable ControlLaw inForce;
    private int setbacks;
    private double excusedCost;
    private double recentCost;
    private int failures;
    private long firstDwell;
    private long dwellEnd;
    private long lastReversion = -1;

    /** @param stabilises whether a law stabilises the estimate in use */
    Supervisor(Settings settings, Predicate<ControlLaw> stabilises) {
        this.stabilises = stabilises;
        this.settings = settings;
        gauge = new CostGauge(settings);
    }

    /** A design's law takes effect. */
    void adopted(ControlLaw law, @Nullable Forecast forecast) {
        if (!settings.isSupervised()) {
            return;
        }
        if (inForce == null && !law.steadyGain().isZero()) {
            given = new Probation(law.feedbackOnly(), BLAME_BESIDE_GIVEN);
            gauge.expect(forecast);
            firstDwell = settings.start().isPresent() ? 0 : (long) Math.max(MIN_TENURE, 2 * gauge.settlingSteps());
            dwellEnd = firstDwell;
        } else if (inForce != null) {
            judge(inForce);
            if (!law.hasFeedbackOf(inForce)) {
                tenure.restart();
            }
        }
        inForce = law;
        gauge.expect(forecast);
    }

    /** Gives the gauge the forecast for a law that has taken over. */
    void expect(@Nullable Forecast forecast) {
        gauge.expect(forecast);
    }

    /** Notes the answer to a stacked state. */
    void acted(double[] state, Action action) {
        if (inForce == null) {
            return;
        }
        gauge.acted(action, inForce);
        // The forecast's horizon may end before a slow loop has followed a new setpoint.
        allow(gauge.setpointMove());
        if (given != null) {
            given.departed(gauge.departureCost(state, action, given.proven()));
        }
        if (latest != null) {
            latest.departed(gauge.departureCost(state, action, latest.proven()));
        }
    }

    /**
     * Takes in what came of that answer: a row (1, s, u, x⁺), the stacked state after it, and the estimator's verdict.
     *
     * @param loadSuspected whether the residuals look as under a new load
     * @return null, unless the law in force is taken back
     */
    @Nullable
    Reversion observe(double[] row, double[] state, Verdict verdict, boolean loadSuspected, long step) {
        Probation best = best();
        if (inForce == null || (inForce.searches() && (best == null || inForce.hasFeedbackOf(best.proven())))) {
            return null;
        }
        double difference = gauge.temporalDifference(row, state);
        double cost = Math.max(difference, gauge.stageCost());
        tenure.add(difference, gauge.stageCost());
        recentCost += (cost - recentCost) / MIN_TENURE;
        excusedCost = Math.min(excusedCost, EXCUSE_MARGIN * recentCost);
        Probation failed = failedProbation(difference);
        if (verdict == Verdict.OFFSET_MOVED || verdict == Verdict.AWAKENED || (failed != null && loadSuspected)) {
            changed(cost);
        } else if (verdict == Verdict.CONTRADICTED && costHasRisen() && (best == null || !best.lawIsToBlame())) {
            plantChanged(cost);
        } else if (failed != null && failed.lawIsToBlame() && isWorthTrying(failed)) {
            return revert(failed, cost, step);
        } else if (failed != null) {
            plantChanged(cost);
        }
        return null;
    }

    /** Null if the law in force passes both. The latest law comes first if it would have acted otherwise. */
    private @Nullable Probation failedProbation(double difference) {
        boolean failsGiven = given != null && given.fails(difference, gauge, excusedCost);
        boolean failsLatest = latest != null && latest.fails(difference, gauge, excusedCost);
        if (failsGiven) {
            return latest != null && latest.lawIsToBlame() ? latest : given;
        }
        return failsLatest ? latest : null;
    }

    /**
     * Not if it has failed itself since it was last proved. Just after a change of the plant, the new model's word against
     * it counts too, but only once: that model may be the cause.
     */
    private boolean isWorthTrying(Probation fallback) {
        return !fallback.isRefuted() && (setbacks != 1 || stabilises.test(fallback.proven()));
    }

    Oversight oversight(long step) {
        if (inForce != null && given != null && inForce.hasFeedbackOf(given.proven())) {
            judge(inForce);
        }
        Probation best = best();
        boolean untested = lastReversion < 0 && dwells(step);
        return new Oversight(
                Optional.ofNullable(best).map(Probation::proven),
                Optional.ofNullable(given).map(probation -> probation.proven().steadyGain()),
                best == null ? Double.POSITIVE_INFINITY : best.provenCost(),
                setbacks,
                untested && gauge.stageCost() > GROWTH * tenure.meanStageCost(),
                dwells(step) ? 0 : 1.0 / (1 << failures));
    }

    /**
     * Whether a design that arrives now must not replace the law in force: it repeats a mistake that has been taken back
     * since, or a proven law can hold the plant until one comes that rests on more than twice the data.
     *
     * @param epoch the step at which the design's data began
     */
    boolean withholds(long requestedAt, long epoch, long step) {
        return lastReversion > requestedAt
                || (best() != null && setbacks == 0 && step - requestedAt > requestedAt - epoch);
    }

    boolean dwells(long step) {
        return step < dwellEnd;
    }

    /** A model can be wrong while the law does as well as ever, so a contradiction alone says nothing against the law. */
    private boolean costHasRisen() {
        Probation best = best();
        double usual = Math.min(tenure.meanStageCost(), best == null ? Double.POSITIVE_INFINITY : best.provenCost());
        return gauge.stageCost() > GROWTH * GROWTH * usual;
    }

    private @Nullable Probation best() {
        return latest != null ? latest : given;
    }

    private Reversion revert(Probation failed, double cost, long step) {
        excuse(cost);
        dwellEnd = step + ((long) MIN_TENURE << failures);
        failures = Math.min(MAX_FAILURES, failures + 1);
        lastReversion = step;
        boolean toGiven = failed == given;
        latest = toGiven ? null : latest;
        inForce = failed.proven().from(step);
        return new Reversion(inForce, toGiven, cost, failed.provenCost());
    }

    /** The latest law was tuned to the plant as it was. The given one is likelier to be robust. */
    private void plantChanged(double cost) {
        Probation best = best();
        if (best != null && requireNonNull(inForce).hasFeedbackOf(best.proven())) {
            // There is no point in staying near a law that fails.
            best.refute();
            failures = 0;
        }
        changed(cost);
        setbacks++;
        latest = given == null ? latest : null;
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
        boolean isGiven = given != null && leaving.hasFeedbackOf(given.proven());
        boolean lasted = tenure.steps() >= MIN_TENURE - 1
                && tenure.steps() >= (isGiven ? firstDwell - 1 : 2 * gauge.settlingSteps());
        Probation best = best();
        if (lasted && !leaving.searches() && !leaving.steadyGain().isZero() && (best == null || !best.inDoubt())) {
            boolean isNew = best == null || !(isGiven || leaving.hasFeedbackOf(best.proven()));
            failures = isNew ? Math.max(0, failures - 1) : failures;
            latest = isGiven ? null : new Probation(leaving.feedbackOnly(), BLAME_BESIDE_LATEST);
            requireNonNull(best()).measured(tenure.cost(gauge.promisedCost()), tenure.steps());
            setbacks = 0;
        }
    }
}
