package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.estimate.ChiSquare;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.estimate.OrderSelection;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.sense.RegressorLayout;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds out that what was given as the state is not all of it. Either a longer past predicts far better, or a model that
 * was sound is contradicted in just the way that a new dead time explains. It keeps the latest rows of increments, from which
 * the predictor is then learnt.
 */
public final class HiddenStateDetector {
    /** The factor on the residuals' variance that makes a longer past worth its many more unknowns. */
    private static final double WORTHWHILE = 2;

    /** A dead time is looked for over this many rows after a contradiction, and a few before it. */
    private static final int ROWS_AFTER = 24;

    private static final int ROWS_BEFORE = 4;

    private final IncrementLayout layout;
    private final RowBuffer recent;

    private @Nullable Estimate inUse;
    private @Nullable ArxEstimate contradicted;
    private long samplesAtContradiction;
    private int rowsSince;
    private long rowsSinceAnswer;
    private Optional<PlantChange> change = Optional.empty();

    public HiddenStateDetector(IncrementLayout layout) {
        this.layout = layout;
        recent = new RowBuffer(layout);
    }

    public void expect(Estimate estimate) {
        inUse = estimate;
    }

    /** Takes in a row with the verdict on it, and returns whether it shows a new dead time. Ordinary rows allocate nothing. */
    public boolean observe(double[] row, Verdict verdict) {
        recent.add(row);
        rowsSinceAnswer = verdict == Verdict.AWAKENED ? 0 : rowsSinceAnswer + 1;
        if (verdict == Verdict.CONTRADICTED && inUse != null && contradicted == null) {
            boolean wasSound = inUse.samples() - samplesAtContradiction > layout.lags();
            samplesAtContradiction = inUse.samples();
            contradicted = wasSound ? ArxEstimate.of(inUse, layout) : null;
            rowsSince = 0;
        }
        if (contradicted == null || change.isPresent()) {
            return false;
        }
        change = new ChangeTest(contradicted, recent, Math.min(recent.size(), ROWS_BEFORE + rowsSince))
                .change()
                .filter(found -> found.delay() > 0 && found.gain() > 0);
        contradicted = ++rowsSince < ROWS_AFTER ? contradicted : null;
        return change.isPresent();
    }

    /**
     * Whether a longer past predicts far better. It also explains some of what a nonlinearity does to the first large moves. So
     * the model of states first gets twice as many rows as there are lags, and a plant that is on target is
     * credited with no larger residuals than it has had increments of late.
     */
    public boolean found(OrderSelection order, boolean onTarget) {
        double[] motion = new double[layout.outputs()];
        Arrays.setAll(motion, i -> onTarget ? recentMotion(i) : Double.POSITIVE_INFINITY);
        return rowsSinceAnswer >= 2L * layout.lags() && order.gainFromLags(motion) > WORTHWHILE;
    }

    private double recentMotion(int output) {
        return IntStream.range(0, Math.min(recent.size(), layout.lags() / 2))
                .mapToDouble(age -> recent.row(age)[layout.output(output)])
                .map(increment -> increment * increment)
                .average()
                .orElse(0);
    }

    /** For each input, as a column: the log of the Bayes factor for its effect, as far as the model of states is sure of it. */
    public Matrix effects() {
        RegressorLayout rows = new RegressorLayout(layout.outputs(), layout.inputs(), 0);
        double bar = ChiSquare.rarelyExceeded(layout.outputs());
        return Matrix.of(
                layout.inputs(), 1, (j, unused) -> inUse != null && inUse.showsEffect(rows, j, bar) ? bar / 2 : 0);
    }

    /** The new dead time, if that is what was found. */
    public Optional<PlantChange> change() {
        return change;
    }

    public RowBuffer recent() {
        return recent;
    }
}
