package dev.dualctl.internal.supervise;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import org.jspecify.annotations.Nullable;

/**
 * The law in force beside the two proven ones: the one that was given, and the latest that lasted. One {@link Cusum} tests it
 * against the cheaper. A cost that no law is to blame for is excused: it is the benchmark for as long as it lasts.
 */
final class Comparison implements Stateful {
    /** The excused cost follows the real one down, staying this many times above its recent mean. */
    private static final double EXCUSE_MARGIN = 2;

    private static final int RECENT_STEPS = 20;

    /** The law in force is to blame for a climb if its departures from the latest proven law come to this share of the cost. */
    private static final double BLAME_BESIDE_LATEST = 0.1;

    /** The given law is the last resort, and a slow mode turns a small departure into a large cost, so far less is enough. */
    private static final double BLAME_BESIDE_GIVEN = 0.001;

    /** A load can drive a long climb, but then two learnt laws would not depart from each other by this share of its cost. */
    private static final double OWN_DOING = 0.25;

    @Nullable
    ProvenLaw given;

    @Nullable
    ProvenLaw latest;

    private final PerformanceMonitor performance;
    private final Cusum cusum = new Cusum();
    private double excusedCost;
    private double recentCost;

    Comparison(PerformanceMonitor performance) {
        this.performance = performance;
    }

    @Nullable
    ProvenLaw best() {
        return latest != null ? latest : given;
    }

    /** Notes how far an answer to a stacked state departs from those of the proven laws. */
    void acted(double[] stacked, Action action) {
        if (given != null) {
            given.departed(performance.departureCost(stacked, action, given.law()));
        }
        if (latest != null) {
            latest.departed(performance.departureCost(stacked, action, latest.law()));
        }
    }

    /** Takes in the monitor's last step, and returns whether the law in force has failed. */
    boolean fails() {
        recentCost += (performance.lastCost() - recentCost) / RECENT_STEPS;
        excusedCost = Math.min(excusedCost, EXCUSE_MARGIN * recentCost);
        ProvenLaw rival = given == null || (latest != null && tolerated(latest) < tolerated(given)) ? latest : given;
        if (rival == null) {
            return false;
        }
        boolean ownDoing = latest != null && latest.departures() > OWN_DOING * cusum.cost();
        cusum.pace(performance.settlingSteps(), performance.fewestSteps(ownDoing));
        cusum.add(performance.excess(), performance.stageCost(), benchmark(rival), hysteresis(rival));
        boolean fails = cusum.level() >= 1 && wasCheaper(rival);
        if (!fails && (cusum.level() == 0 || cusum.level() >= 1)) {
            restart();
        }
        return fails;
    }

    boolean isClimbing() {
        return cusum.level() > 0;
    }

    boolean isHalfwayToFailing() {
        return cusum.level() >= 0.5;
    }

    /** Whether the climb is too much for this law's benchmark. */
    boolean wasCheaper(ProvenLaw proven) {
        return cusum.exceeds(benchmark(proven), hysteresis(proven));
    }

    /** Whether this law would have acted differently enough, during the climb, to have done better. */
    boolean actsOtherwise(ProvenLaw proven) {
        return proven.departures() > (proven == given ? BLAME_BESIDE_GIVEN : BLAME_BESIDE_LATEST) * cusum.cost();
    }

    /** What a step has cost of late, as far as that is excused. */
    double excusedLevel() {
        return excusedCost / EXCUSE_MARGIN;
    }

    void excuse(double cost) {
        excusedCost = Math.max(excusedCost, cost);
        recentCost = Math.max(recentCost, cost);
    }

    /** Converts what is excused to another cost, and ends the climb. */
    void scale(double factor) {
        excusedCost *= factor;
        recentCost *= factor;
        restart();
    }

    /** Ends the climb. */
    void restart() {
        cusum.restart();
        if (given != null) {
            given.forgetDepartures();
        }
        if (latest != null) {
            latest.forgetDepartures();
        }
    }

    private double tolerated(ProvenLaw proven) {
        return hysteresis(proven) * benchmark(proven);
    }

    private double benchmark(ProvenLaw proven) {
        return Math.max(proven.cost(), excusedCost);
    }

    private double hysteresis(ProvenLaw proven) {
        return proven.hysteresis(performance.settlingSteps());
    }

    @Override
    public void declare(Archive archive) {
        archive.part("cusum", cusum);
        excusedCost = archive.number("excusedCost", excusedCost);
        recentCost = archive.number("recentCost", recentCost);
        given = archive.nullable("given", given, ProvenLaw.FORM);
        latest = archive.nullable("latest", latest, ProvenLaw.FORM);
    }
}
