package dev.dualctl.internal.design;

/**
 * Chooses the multipliers λ to try, from what the earlier ones gave. With b₀ the least energy, the excess e = b(λ) − b₀
 * is a sum of terms c / (λ − λ_i)², as in a trust-region subproblem, so 1 / √e is concave and nearly straight: a secant
 * on it converges fast. A bracket safeguards the secant, and λ less the price of probes estimates the last pole λ_i.
 */
final class MultiplierSearch {
    /** The share of the bracket to keep between the pole's first estimate and the next try. */
    private static final double FIRST_CAUTION = 0.2;

    /** Without a bracket, each stride is this many times the last. */
    private static final double GROWTH = 3;

    /** The bracket must halve in this many tries, or the next one bisects it. */
    private static final int PATIENCE = 3;

    private final double room;
    private final double accuracy;

    /** The answer is above this. Negative as long as zero may be the answer. */
    private double low = -1;

    /** The answer is at most this. */
    private double high = Double.POSITIVE_INFINITY;

    private double lastMultiplier = Double.NaN;
    private double lastHeight;
    private double lastPrice;
    private double stride;
    private double widthBefore = Double.POSITIVE_INFINITY;
    private int tries;

    /**
     * @param room β − b₀
     * @param accuracy the cost that may be lost by leaving some of the room to probes
     * @param stride how far to go up if the first multiplier is too small
     */
    MultiplierSearch(double room, double accuracy, double stride) {
        this.room = room;
        this.accuracy = accuracy;
        this.stride = stride;
    }

    /** The least multiplier known to keep the budget; infinite if there is none yet. */
    double high() {
        return high;
    }

    /** Whether the bracket is so narrow that only rounding can have kept its upper end from being the answer. */
    boolean isExhausted() {
        return low >= 0 && high - low <= Math.max(4 * Math.ulp(low), accuracy / room / 1000);
    }

    /** The next multiplier, after one at which the cost had no minimum. */
    double afterUnbounded(double multiplier) {
        low = multiplier;
        return safeguarded(Double.NaN);
    }

    /** The next multiplier, after one whose gains spend b₀ + {@code excess} and whose probes have this price. */
    double after(double multiplier, double excess, double price) {
        boolean first = Double.isNaN(lastMultiplier);
        double pole = multiplier - price;
        double height = 1 / Math.sqrt(Math.max(excess, 0));
        double slope = first ? height / price : (height - lastHeight) / (multiplier - lastMultiplier);
        // The pole's estimate can be trusted as far as the last two agree, and not if a sweep has failed above it.
        double caution = first ? FIRST_CAUTION : Math.abs(pole - (lastMultiplier - lastPrice)) / lastPrice;
        caution = pole < low ? 0.5 : Math.min(0.5, caution);
        lastMultiplier = multiplier;
        lastHeight = height;
        lastPrice = price;

        // Aim a little under the budget, and no closer to the pole than the accuracy needs.
        double aim = Math.max(room - accuracy / 2 / Math.min(price, multiplier), room / 2);
        double secant = multiplier + (1 / Math.sqrt(aim) - height) / slope;
        if (excess > room) {
            low = multiplier;
            return safeguarded(secant);
        }
        high = multiplier;
        low = pole >= 0 ? Math.max(low, pole) : low;
        double nearPole = low < 0 ? 0 : low + Math.max(caution * (high - low), accuracy / 2 / (room - excess));
        return safeguarded(secant > nearPole ? secant : nearPole);
    }

    private double safeguarded(double proposal) {
        tries++;
        if (high == Double.POSITIVE_INFINITY) {
            double next = proposal > low && tries <= PATIENCE ? proposal : low + stride;
            stride *= tries <= 2 * PATIENCE ? GROWTH : GROWTH * tries;
            return next;
        }
        boolean slow = false;
        if (tries % PATIENCE == 0) {
            slow = high - low > widthBefore / 2;
            widthBefore = high - low;
        }
        if (!slow && proposal > low && proposal < high) {
            return proposal;
        }
        if (low < 0) {
            return 0;
        }
        return low > 0 && high > 16 * low ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
    }
}
