package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.sense.IncrementLayout;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A run of large residuals, found by a CUSUM, in which the rows are held against the estimate from before it. It ends in a
 * {@link PlantChange} if one explains the rows, or if the residuals stay large for longer than a load's would.
 *
 * <p>Least squares on the whole response to a load is unbiased, and is what sets the strength of the integral action. On its
 * first part alone it is not: the input is pushing against a rising output, and seems to have the wrong sign. So the rows of
 * what may be a load wait until its response is over.
 */
final class Episode {
    /** The CUSUM is of the largest normalised square of a residual, less this. */
    static final double SLACK = 4;

    /** The rows are tested at this sum, and whenever it has grown by the next factor. */
    private static final double FIRST_TEST = 40;

    private static final double TEST_GROWTH = 1.5;

    /** A response is over when the sum has not risen for this many rows. */
    private static final int CALM_ROWS = 8;

    /** An episode lasts at most this many times the lags. */
    private static final int MAX_LENGTH = 2;

    private final IncrementLayout layout;
    private final RowBuffer recent;

    private @Nullable Residuals before;
    private int rows;
    private int rowsSincePeak;
    private double sum;
    private double peak;
    private double lateSum;
    private double nextTest;
    private boolean waits;

    Episode(IncrementLayout layout, RowBuffer recent) {
        this.layout = layout;
        this.recent = recent;
    }

    /**
     * Begins one, if none is under way and the latest row is a surprise.
     *
     * @param arrived how many rows have just come; more than one if they waited for a jump
     * @param mayBeLoad whether the controller's own moves cannot be the cause
     */
    void beginIfSurprised(Residuals inUse, int arrived, boolean mayBeLoad) {
        if (before == null && (arrived > 1 || inUse.largestNormalised() > SLACK)) {
            before = inUse;
            rows = 0;
            rowsSincePeak = 0;
            sum = arrived > 1 ? FIRST_TEST : 0;
            peak = 0;
            lateSum = 0;
            nextTest = FIRST_TEST;
            waits = mayBeLoad;
        }
    }

    /** Takes in the latest rows, of which {@code inUse} has taken the last. Allocates nothing, unless it tests them. */
    Optional<PlantChange> follow(Residuals inUse, int arrived) {
        if (before == null) {
            return Optional.empty();
        }
        if (before != inUse) {
            before.take(recent.row(0));
        }
        double excess = before.largestNormalised() - SLACK;
        ArxEstimate estimate = before.estimate();
        rows += arrived;
        sum += excess;
        rowsSincePeak = sum > peak ? 0 : rowsSincePeak + 1;
        peak = Math.max(peak, sum);
        lateSum += rows > (MAX_LENGTH - 0.5) * layout.lags() ? excess - SLACK : 0;
        waits &= rowsSincePeak < CALM_ROWS && rows < layout.lags();
        if (sum < 0 || rows >= Math.min(MAX_LENGTH * layout.lags(), RowBuffer.CAPACITY / 2)) {
            end();
            return lateSum > 0 && sum > 0 ? Optional.of(PlantChange.unknown(estimate, rows)) : Optional.empty();
        }
        if (sum < nextTest) {
            return Optional.empty();
        }
        nextTest = TEST_GROWTH * sum;
        ChangeTest test = new ChangeTest(estimate, recent, rows);
        // A load that acts elsewhere than at an input has another signature, so it gets some time in any case.
        waits &= rows < layout.lags() / 2.0 || test.isLoad();
        return test.change();
    }

    /** Whether the latest rows are not to be learnt yet. */
    boolean waits() {
        return waits;
    }

    void end() {
        before = null;
        waits = false;
    }
}
