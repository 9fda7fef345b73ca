package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.ChiSquare;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.estimate.OrderSelection;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.sense.RegressorLayout;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds out that what was given as the state is not all of it. Either a longer past predicts far better, or a model that
 * was sound is contradicted in just the way that a new dead time explains. It keeps the latest rows of increments, from which
 * the predictor is then learnt.
 */
public final class HiddenStateDetector implements Stateful {
    /** The factor on the residuals' variance that makes a longer past worth its many more unknowns. */
    private static final double WORTHWHILE = 2;

    /** A dead time is looked for over this many rows after a contradiction, and a few before it. */
    private static final int ROWS_AFTER = 24;

    private static final int ROWS_BEFORE = 4;

    private final Settings settings;
    private final IncrementLayout layout;
    private final RowBuffer recent;
    private final SmallMoves smallMoves;
    private final double[] error;

    /** For how many steps in a row each state has been above its tolerance, or, if negative, below it. */
    private final int[] stepsBeyond;

    private @Nullable Estimate inUse;
    private @Nullable ArxEstimate contradicted;
    private long samplesAtContradiction;
    private int rowsSince;
    private long rowsSinceAnswer;
    private Optional<PlantChange> change = Optional.empty();

    public HiddenStateDetector(Settings settings) {
        this.settings = settings;
        layout = IncrementLayout.of(settings);
        recent = new RowBuffer(layout);
        smallMoves = new SmallMoves(RegressorLayout.of(settings), patience());
        error = new double[layout.outputs()];
        stepsBeyond = new int[layout.outputs()];
    }

    public void expect(Estimate estimate) {
        inUse = estimate;
    }

    /** Takes in a row (1, s, u, x⁺) of the model of states, and the setpoint. Allocates nothing. */
    public void follow(double[] transition, double[] setpoint) {
        for (int i = 0; i < error.length; i++) {
            error[i] = transition[1 + i] - setpoint[i];
            int side = settings.cost().q().get(i, i) * error[i] * error[i] > 1 ? (int) Math.signum(error[i]) : 0;
            stepsBeyond[i] = side * Math.min(patience(), 1 + Math.max(0, side * stepsBeyond[i]));
        }
        smallMoves.add(transition, settings.cost().q().form(error, error));
    }

    /** Takes in a row of increments with the verdict on it, and returns whether it shows a new dead time. Ordinary rows allocate nothing. */
    public boolean observe(double[] row, Verdict verdict) {
        recent.add(row);
        rowsSinceAnswer = verdict == Verdict.AWAKENED ? 0 : rowsSinceAnswer + 1;
        if (verdict == Verdict.CONTRADICTED && inUse != null && contradicted == null) {
            boolean wasSound = inUse.samples() - samplesAtContradiction > layout.lags();
            samplesAtContradiction = inUse.samples();
            contradicted = wasSound ? ArxEstimate.of(inUse, settings) : null;
            rowsSince = 0;
        }
        if (contradicted == null || change.isPresent()) {
            return false;
        }
        change = new ChangeTest(contradicted, recent, Math.min(recent.size(), ROWS_BEFORE + rowsSince), false)
                .change()
                .filter(found -> found.delay() > 0 && found.gain() > 0);
        contradicted = ++rowsSince < ROWS_AFTER ? contradicted : null;
        return change.isPresent();
    }

    /**
     * Whether a longer past predicts far better. It also explains some of what a nonlinearity does to large moves, so the
     * model of states is charged with no larger residuals than it has in the latest small ones.
     */
    public boolean found(OrderSelection order) {
        return rowsSinceAnswer >= patience() && order.gainFromLags(smallMoves.residualVariances()) > WORTHWHILE;
    }

    /** Whether a state has long been beyond its tolerance, on one side of its setpoint. */
    public boolean keepsAnOffset() {
        return Arrays.stream(stepsBeyond).anyMatch(steps -> Math.abs(steps) == patience());
    }

    /** The model of states gets twice as many rows as there are lags. */
    private int patience() {
        return 2 * layout.lags();
    }

    /** For each input, as a column: the log of the Bayes factor for its effect, as far as the model of states is sure of it. */
    public Matrix effects() {
        RegressorLayout rows = RegressorLayout.of(settings);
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

    @Override
    public void declare(Archive archive) {
        archive.part("recent", recent);
        archive.part("smallMoves", smallMoves);
        archive.counts("stepsBeyond", stepsBeyond);
        inUse = archive.nullable("inUse", inUse, Estimate.class);
        contradicted = archive.nullable("contradicted", contradicted, ArxEstimate.class);
        samplesAtContradiction = archive.count("samplesAtContradiction", samplesAtContradiction);
        rowsSince = archive.count("rowsSince", rowsSince);
        rowsSinceAnswer = archive.count("rowsSinceAnswer", rowsSinceAnswer);
        change = archive.optional("change", change, PlantChange.FORM);
    }
}
