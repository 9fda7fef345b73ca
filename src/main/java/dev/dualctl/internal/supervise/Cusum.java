package dev.dualctl.internal.supervise;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;

/**
 * Page's test for a law that costs more than a benchmark b a step, with Huber's clipping:
 *
 * <pre>S⁺ = max(0, S + clip((y − κ b / 2) / (h b))),    h = 12 (1 + τ),</pre>
 *
 * where y is the {@link PerformanceMonitor}'s excess, whose mean is half the law's cost, κ is the hysteresis and τ the
 * settling time. The law fails at S = 1. A stretch of steps with S above zero is a climb. It allocates nothing.
 *
 * <p>With normal noise and a {@link ProvenLaw}'s least κ, a law that costs b fails less than once in 150 settling times, even
 * with a single state, which is the noisiest case. One that costs 4 b fails within 25 on average.
 */
final class Cusum implements Stateful {
    /** h / (1 + τ). */
    private static final double LIMIT = 12;

    /** A step lowers S by at most this share of what it may add, so that a growing oscillation climbs too. */
    private static final double DESCENT = 0.5;

    private double height;
    private double clip;

    private double sum;
    private long steps;
    private double excess;
    private double cost;

    /** Sets τ, and the clipping that makes a climb last longer than one disturbance can drive it. */
    void pace(double settlingSteps, double fewestSteps) {
        height = LIMIT * (1 + settlingSteps);
        clip = 1 / fewestSteps;
    }

    void add(double stepExcess, double stageCost, double benchmark, double hysteresis) {
        double rise = (stepExcess / benchmark - hysteresis / 2) / height;
        sum += Math.max(-DESCENT * clip, Math.min(clip, rise));
        steps++;
        excess += stepExcess;
        cost += stageCost;
        if (!(sum > 0) || Double.isInfinite(benchmark)) {
            restart();
        }
    }

    /** S. */
    double level() {
        return sum;
    }

    /** The stage costs of the climb so far. */
    double cost() {
        return cost;
    }

    /**
     * Whether the climb, without clipping, is too much for this benchmark. A poor model can make y large, but not the stage
     * cost, so that must be above the benchmark too.
     */
    boolean exceeds(double benchmark, double hysteresis) {
        return excess >= (height + steps * hysteresis / 2) * benchmark && cost > steps * benchmark;
    }

    void restart() {
        sum = 0;
        steps = 0;
        excess = 0;
        cost = 0;
    }

    @Override
    public void declare(Archive archive) {
        height = archive.number("height", height);
        clip = archive.number("clip", clip);
        sum = archive.number("sum", sum);
        steps = archive.count("steps", steps);
        excess = archive.number("excess", excess);
        cost = archive.number("cost", cost);
    }
}
