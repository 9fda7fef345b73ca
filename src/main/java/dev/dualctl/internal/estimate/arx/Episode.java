package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A run of large residuals, found by a CUSUM, in which the rows are held against the estimate from before it. They wait while a
 * {@link ChangeTest} weighs their explanations.
 *
 * <p>Least squares on the whole response to a load is unbiased, and is what sets the strength of the integral action. On its first
 * part alone it is not: the input is pushing against a rising output, and seems to have the wrong sign. So the rows of a load wait
 * until its response is over.
 */
final class Episode implements Stateful {
    /** What becomes of the rows. */
    enum State {
        /** There is no episode, and each row is learnt as it comes. */
        CALM,
        /** They wait for the first test, or for the end of what may be a load. */
        WAITING,
        /** They wait while an input has no effect, and are dropped unless a change explains them. */
        NO_EFFECT,
        /** They show that the model is wrong, and are learnt as they come. */
        LEARNING
    }

    /** The CUSUM is of the largest normalised square of a residual, less this. */
    static final double SLACK = 4;

    /** The rows are tested at this sum, and whenever it has grown by the next factor. */
    private static final double FIRST_TEST = 40;

    private static final double TEST_GROWTH = 1.5;

    /** An error is gross at this sum. */
    private static final double FAR_OFF = 400;

    /** A response is over when the sum has not risen for this many rows. */
    private static final int CALM_ROWS = 12;

    /** An episode lasts at most this many times the lags. */
    private static final int MAX_LENGTH = 2;

    private final IncrementLayout layout;
    private final RowBuffer recent;

    private State state = State.CALM;
    private @Nullable Residuals before;
    private boolean mayBeLoad;
    private int idleInput;
    private boolean isFarOff;
    private int rows;
    private int explainedRows;
    private int rowsSincePeak;
    private double sum;
    private double peak;
    private double nextTest;

    Episode(IncrementLayout layout, RowBuffer recent) {
        this.layout = layout;
        this.recent = recent;
    }

    /**
     * Takes in the latest row, which {@code inUse} has taken too. Allocates nothing, unless it tests the rows.
     *
     * @param isSettled whether the controller's own moves cannot be the cause of a surprise
     */
    Optional<PlantChange> follow(Residuals inUse, boolean isSettled) {
        isFarOff = false;
        if (before == null) {
            if (inUse.largestNormalised() <= SLACK) {
                return Optional.empty();
            }
            begin(isSettled);
            before = inUse;
        } else if (before != inUse) {
            before.take(recent.row(0));
        }
        ArxEstimate estimate = before.estimate();
        rows++;
        sum += before.largestNormalised() - SLACK;
        rowsSincePeak = sum > peak ? 0 : rowsSincePeak + 1;
        peak = Math.max(peak, sum);
        boolean isUnexplained = rows - explainedRows >= layout.lags();
        // A model is too rough to explain all of a long outage, but its first rows were still of no use.
        if (sum < 0 || rowsSincePeak >= CALM_ROWS || (isUnexplained && state == State.NO_EFFECT)) {
            end();
        } else if (rows >= Math.min(MAX_LENGTH * layout.lags(), RowBuffer.CAPACITY / 2)) {
            boolean isChange = state == State.LEARNING;
            end();
            return isChange ? Optional.of(PlantChange.unknown(estimate, rows)) : Optional.empty();
        } else if (sum >= nextTest || (state == State.NO_EFFECT && rows % CALM_ROWS == 0)) {
            nextTest = TEST_GROWTH * sum;
            return test(new ChangeTest(estimate, recent, rows, mayBeLoad));
        } else if (isUnexplained) {
            state = State.LEARNING;
        }
        return Optional.empty();
    }

    State state() {
        return state;
    }

    /** The largest that the CUSUM has been: by about how much the rows' squared residuals exceed those of noise. */
    double surprise() {
        return peak;
    }

    /** The input that has no effect, or {@link PlantChange#ALL}; nothing if all have. */
    OptionalInt idleInput() {
        return state == State.NO_EFFECT ? OptionalInt.of(idleInput) : OptionalInt.empty();
    }

    /** Whether the last row has shown a stronger plant than the model's, or a gross error that nothing explains. */
    boolean isFarOff() {
        return isFarOff;
    }

    void end() {
        before = null;
        state = State.CALM;
    }

    private void begin(boolean isSettled) {
        state = isSettled ? State.WAITING : State.LEARNING;
        mayBeLoad = isSettled;
        rows = 0;
        explainedRows = 0;
        rowsSincePeak = 0;
        sum = 0;
        peak = 0;
        nextTest = FIRST_TEST;
    }

    private Optional<PlantChange> test(ChangeTest test) {
        OptionalInt idle = test.idleInput();
        if (idle.isPresent()) {
            state = State.NO_EFFECT;
            idleInput = idle.getAsInt();
            explainedRows = rows;
            return Optional.empty();
        }
        // A load that acts elsewhere than at an input has another signature, so it gets some time in any case.
        if (state == State.WAITING && rows >= layout.lags() / 2.0 && !test.isLoad()) {
            state = State.LEARNING;
        }
        Optional<PlantChange> change = test.change();
        isFarOff = change.isPresent() ? Math.abs(change.get().gain()) > 1 : state == State.LEARNING && peak > FAR_OFF;
        return change;
    }

    @Override
    public void declare(Archive archive) {
        state = archive.constant("state", state);
        mayBeLoad = archive.flag("mayBeLoad", mayBeLoad);
        idleInput = archive.count("idleInput", idleInput);
        isFarOff = archive.flag("isFarOff", isFarOff);
        rows = archive.count("rows", rows);
        explainedRows = archive.count("explainedRows", explainedRows);
        rowsSincePeak = archive.count("rowsSincePeak", rowsSincePeak);
        sum = archive.number("sum", sum);
        peak = archive.number("peak", peak);
        nextTest = archive.number("nextTest", nextTest);
        before = Residuals.declare(archive, "before", before);
    }
}
