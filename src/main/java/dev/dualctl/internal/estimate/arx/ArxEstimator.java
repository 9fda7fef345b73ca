package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.estimate.SensorResolution;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Settings;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Learns the predictor from a stream of rows, and notices when the plant stops behaving as learnt. A row passes the
 * {@link SpikeFilter}, and may wait in an {@link Episode}. After a {@link PlantChange}, the data starts again from that
 * episode. Ordinary rows allocate nothing.
 */
public final class ArxEstimator {
    /** The variance of rounding is a third of that of a reading that flickers, and an innovation has somewhat more. */
    private static final double RESOLUTION = 0.5;

    /** The log of a Bayes factor that chance does not reach. */
    private static final double BEYOND_DOUBT = 8;

    /** Old rows lose weight by a factor of e over this many tolerances of new ground, down to that of as many rows as lags. */
    private static final double LINEAR_RANGE = 6;

    private final IncrementLayout layout;
    private final SignalRanges ranges;
    private final double forgetting;
    private final boolean checksConsistency;
    private final Information information;
    private final RowBuffer recent;
    private final SensorResolution resolution;
    private final SpikeFilter spikes;
    private final Episode episode;
    private final Novelty novelty = new Novelty();

    private Optional<ArxPrior> prior;
    private Matrix knownEffects;
    private long samples;
    private long samplesAtChange;
    private long samplesAtThoroughSearch;
    private @Nullable Residuals inUse;

    /** How many of the latest rows have passed the filter and wait to be learnt. */
    private int waiting;

    /** Only a model that has predicted well for a while can show that the plant has changed. */
    private boolean isProven;

    /**
     * @param units a plausible size for each output and each input
     * @param recent receives each row from now on
     */
    public ArxEstimator(Settings settings, Matrix units, Optional<ArxPrior> prior, RowBuffer recent) {

        this.prior = prior;
        this.recent = recent;
        layout = IncrementLayout.of(settings);
        knownEffects = Matrix.zeros(layout.inputs(), 1);
        forgetting = settings.forgetting();
        checksConsistency = settings.uses(Ingredient.CONSISTENCY_CHECK);
        information = new Information(layout);
        resolution = new SensorResolution(units.block(0, 0, layout.outputs(), 1));
        spikes = new SpikeFilter(
                layout,
                Matrix.of(
                        layout.outputs(),
                        1,
                        (i, j) -> settings.tracks(i) ? units.get(i, 0) : Double.POSITIVE_INFINITY));
        ranges = new SignalRanges(settings, units);
        episode = new Episode(layout, recent);
    }

    /** Learns the latest rows of the buffer. */
    public void learn(int rows) {
        for (int age = rows - 1; age >= 0; age--) {
            double[] row = recent.row(age);
            for (int i = 0; i < layout.outputs(); i++) {
                resolution.observe(i, row[layout.output(i)]);
                ranges.observe(i, row[layout.output(i)]);
            }
            if (forgetting < 1) {
                information.discount(forgetting);
            }
            information.add(row);
            samples++;
        }
    }

    /**
     * Takes in a row (z, Δy⁺, t).
     *
     * @param isSettled whether the setpoint has stood still for long enough that a surprise is not the law's own doing
     */
    public Verdict observe(double[] row, boolean isSettled) {
        recent.add(row);
        if (inUse == null) {
            learn(1);
            return Verdict.NOVEL;
        }
        inUse.take(row);
        int arrived = spikes.release(row, inUse, isProven && novelty.calmRows() > 1);
        if (spikes.isDropping()) {
            episode.end();
            waiting = 0;
        }
        if (arrived == 0) {
            return Verdict.SET_ASIDE;
        }
        novelty.observe(inUse);
        isProven |= novelty.calmRows() > layout.lags() && samples - samplesAtChange > 2L * layout.lags();
        if (checksConsistency && isProven && inUse.estimate().answered() > 0) {
            episode.beginIfSurprised(inUse, arrived, isSettled);
        }
        Optional<PlantChange> change = episode.follow(inUse, arrived);
        if (change.isPresent()) {
            beginAgain(change.get());
            return Verdict.CONTRADICTED;
        }
        waiting += arrived;
        if (episode.waits()) {
            return Verdict.AS_EXPECTED;
        }
        learn(waiting);
        waiting = 0;
        return novelty.calmRows() == 0 ? Verdict.NOVEL : Verdict.AS_EXPECTED;
    }

    /**
     * The plant is being taken to where it has never been. No real plant is linear, so old rows say less about it with each
     * tolerance that it goes, and a surprise there does not show that it has changed.
     *
     * @param distance how far the outputs have come in this step, in tolerances
     */
    public void entersNewGround(double distance) {
        isProven = false;
        episode.end();
        double least = Math.min(1, layout.lags() / Math.max(1, information.rows()));
        information.discount(Math.max(least, StrictMath.exp(-distance / LINEAR_RANGE)));
    }

    /** Drops the data from before a change, and makes what it showed the prior. */
    public void beginAgain(PlantChange change) {
        prior = Optional.of(change);
        information.clear();
        samplesAtChange = samples + 1;
        samplesAtThoroughSearch = 0;
        isProven = false;
        waiting = 0;
        inUse = null;
        episode.end();
        learn(change.rows());
    }

    /** Holds the rows from now on against this estimate, unless it dates from before the last change. */
    public void expect(ArxEstimate estimate) {
        if (estimate.samples() >= samplesAtChange) {
            inUse = new Residuals(estimate);
            novelty.renew();
            knowEffects(estimate.effects());
        }
    }

    /** Keeps the effects that are beyond doubt. Feedback can hide one from later data, by tying the input to the outputs. */
    public void knowEffects(Matrix effects) {
        Matrix known = knownEffects;
        knownEffects = Matrix.of(
                known.rows(), 1, (j, unused) -> effects.get(j, 0) > BEYOND_DOUBT ? effects.get(j, 0) : known.get(j, 0));
    }

    /** Whether the last row was the first to be dropped for a spike. */
    public boolean foundSpike() {
        return spikes.foundSpike();
    }

    /** A copy of what is known now. Every dead time is tried while the data is short, and then whenever it has doubled. */
    public ArxData data() {
        long age = samples - samplesAtChange;
        Optional<ArxEstimate> last = Optional.ofNullable(inUse).map(Residuals::estimate);
        boolean thorough = age < layout.lags()
                || age >= 2 * samplesAtThoroughSearch
                || last.filter(estimate -> estimate.answered() == layout.inputs())
                        .isEmpty();
        samplesAtThoroughSearch = thorough ? age : samplesAtThoroughSearch;
        return new ArxData(
                information.copy(),
                samples,
                ranges.units(),
                resolution.variances().times(RESOLUTION),
                prior,
                last,
                knownEffects,
                thorough);
    }
}
