package dev.dualctl.internal.design;

/**
 * Chooses the multipliers λ to try, from what the earlier ones gave. With b₀ the least energy, the excess e = b(λ) − b₀
 * is a sum of terms c / (λ − λ_i)², as in a trust-region subproblem, so 1 / √e is concave and nearly straight: a secant
 * on it converges fast. A bracket safeguards the secant, and the price of probes tells where the last pole λ_i is.
 */
final class MultiplierSearch {
    private static final double FIRST_STRIDE = 0.05;

    private final double room;
    private final double accuracy;

    /** The answer is above this. Negative as long as zero may be the answer. */
    private double low = -1;

    /** The answer is at most this. */
    private double high = Double.POSITIVE_INFINITY;

    private double lastMultiplier = Double.NaN;
    private double lastHeight;
    private double stride;
    private double caution = 0.1;
    private double widthBefore = Double.POSITIVE_INFINITY;
    private int tries;

    /**
     * @param room β − b₀
     * @param accuracy the cost that may be lost by leaving some of the room to probes
     * @param scale the size to expect of the multiplier
     */
    MultiplierSearch(double room, double accuracy, double scale) {
        this.room = room;
        this.accuracy = accuracy;
        stride = Math.max(Math.min(accuracy / room, scale), FIRST_STRIDE * scale);
    }

    /** The least multiplier known to keep the budget; infinite if there is none yet. */
    double high() {
        return high;
    }

    boolean isExhausted() {
        return high - low <= 4 * Math.ulp(low);
    }

    /** The next multiplier, after one at which the cost had no minimum. */
    double afterUnbounded(double multiplier) {
        low = multiplier;
        caution = Math.min(0.5, Math.sqrt(caution));
        return safeguarded(Double.NaN);
    }

    /** The next multiplier, after one whose gains spend b₀ + {@code excess} and whose probes have this price. */
    double after(double multiplier, double excess, double price) {
        double pole = multiplier - price;
        if (excess <= room) {
            high = multiplier;
            low = pole >= 0 ? Math.max(low, pole) : low;
        } else {
            low = multiplier;
        }
        // Aim a little under the budget, and no closer to the pole than the accuracy needs.
        double aim = 1 / Math.sqrt(Math.max(room - accuracy / 2 / Math.min(price, multiplier), room / 2));
        double height = 1 / Math.sqrt(Math.max(excess, 0));
        double slope =
                Double.isNaN(lastMultiplier) ? height / price : (height - lastHeight) / (multiplier - lastMultiplier);
        lastMultiplier = multiplier;
        lastHeight = height;
        double secant = multiplier + (aim - height) / slope;
        if (excess > room) {
            return safeguarded(secant);
        }
        double nearPole = low < 0 ? 0 : low + Math.max(caution * (high - low), accuracy / 2 / (room - excess));
        if (secant > nearPole) {
            return safeguarded(secant);
        }
        caution *= caution < 0.3 ? 0.3 : 1;
        return safeguarded(nearPole);
    }

    private double safeguarded(double proposal) {
        if (high == Double.POSITIVE_INFINITY) {
            double reach = low + stride;
            stride *= 4 << (Math.min(tries++, 8) / 2);
            return proposal > low && tries < 4 ? proposal : reach;
        }
        boolean slow = false;
        if (++tries % 3 == 0) {
            slow = high - low > widthBefore / 2;
            widthBefore = high - low;
        }
        if (!slow && proposal > low && proposal < high) {
            return proposal;
        }
        return low < 0 ? 0 : high > 16 * low && low > 0 ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
    }
}
