package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.estimate.SensorResolution;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Settings;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Learns the predictor from a stream of rows, and notices when the plant stops behaving as learnt. A row that surprises it may wait
 * in an {@link Episode}. After a {@link PlantChange}, the data starts again. Ordinary rows allocate nothing.
 */
public final class ArxEstimator implements Stateful {
    /** The variance of rounding is a third of that of a reading that flickers, and an innovation has somewhat more. */
    private static final double RESOLUTION = 0.5;

    /** One disturbance, however large, adds at most this share to the squared residuals of all the rows before it. */
    private static final double MAX_LOAD_SHARE = 0.5;

    /** Old rows lose weight by a factor of e over this many tolerances of new ground, down to that of as many rows as lags. */
    private static final double LINEAR_RANGE = 6;

    private final IncrementLayout layout;
    private final SignalRanges ranges;
    private final double forgetting;
    private final boolean checksConsistency;
    private final Information information;
    private final RowBuffer recent;
    private final SensorResolution resolution;
    private final Effects effects;
    private final Episode episode;
    private final Novelty novelty = new Novelty();

    private Optional<ArxPrior> prior;
    private long samples;
    private long samplesAtChange;
    private long samplesAtThoroughSearch;
    private long newGroundUntil;
    private @Nullable Residuals inUse;

    /** How many of the latest rows wait to be learnt. */
    private int waiting;

    /** The latest estimate that has predicted well for a while. Only then can a fault or a change be told from the model's own errors. */
    private @Nullable ArxEstimate worked;

    /**
     * @param units a plausible size for each output and each input
     * @param recent receives each row from now on
     */
    public ArxEstimator(Settings settings, Matrix units, Optional<ArxPrior> prior, RowBuffer recent) {
        this.prior = prior;
        this.recent = recent;
        layout = IncrementLayout.of(settings);
        effects = new Effects(settings);
        forgetting = settings.forgetting();
        checksConsistency = settings.uses(Ingredient.CONSISTENCY_CHECK);
        information = new Information(layout);
        resolution = new SensorResolution(units.block(0, 0, layout.outputs(), 1));
        ranges = new SignalRanges(settings, units);
        episode = new Episode(layout, recent);
    }

    /** Learns the latest rows of the buffer. */
    public void learn(int rows) {
        learn(rows, 1);
    }

    private void learn(int rows, double weight) {
        for (int age = rows - 1; age >= 0; age--) {
            double[] row = recent.row(age);
            for (int i = 0; i < layout.outputs(); i++) {
                double heldErrors = resolution.observe(i, row[layout.output(i)]);
                // A measured disturbance may really step and rest.
                information.blur(i, i < layout.controlled() ? heldErrors : 0);
                ranges.observe(i, row[layout.output(i)]);
            }
            if (forgetting < 1) {
                information.discount(1 - (1 - forgetting) * excitation(row));
            }
            information.add(row, weight);
            samples++;
        }
    }

    /**
     * How far a row may make up for what is forgotten, from 0 to 1. That takes outputs that have moved by a tolerance over its past:
     * noise and rounding say nothing of what the inputs do.
     */
    private double excitation(double[] row) {
        double largest = 0;
        for (int i = 0; i < layout.controlled(); i++) {
            double way = 0;
            for (int lag = 0; lag < layout.lags(); lag++) {
                way += row[layout.block(i) + lag];
                largest = Math.max(largest, Math.abs(way) / ranges.tolerance(i));
            }
        }
        return Math.max(0, Math.min(1, largest - 1));
    }

    /**
     * Takes in a row (z, Δy⁺, t).
     *
     * @param isSettled whether the plant has been at one setpoint for so long that a surprise is not the law's own doing
     */
    public Verdict observe(double[] row, boolean isSettled) {
        recent.add(row);
        if (inUse == null) {
            learn(1);
            return Verdict.NOVEL;
        }
        inUse.take(row);
        novelty.observe(inUse);
        if (!isOnNewGround()
                && effects.areProved()
                && novelty.calmRows() > layout.lags() / 2
                && samples - samplesAtChange > layout.lags()
                && episode.state() == Episode.State.CALM) {
            worked = inUse.estimate();
        }
        Episode.State was = episode.state();
        Optional<PlantChange> change = checksConsistency && worked != null && !isOnNewGround()
                ? episode.follow(inUse, isSettled && !information.hasNewDisturbance(row))
                : Optional.empty();
        if (change.isPresent()) {
            beginAgain(change.get());
            return Verdict.CONTRADICTED;
        }
        waiting++;
        if (episode.state() == Episode.State.WAITING || episode.state() == Episode.State.NO_EFFECT) {
            return episode.state() == Episode.State.WAITING ? Verdict.AS_EXPECTED : Verdict.SET_ASIDE;
        }
        // Rows that have waited count for less. If the model is wrong, the next ones will show that too.
        if (was != Episode.State.NO_EFFECT || episode.state() == Episode.State.LEARNING) {
            learn(waiting, waiting == 1 ? 1 : Math.min(1, MAX_LOAD_SHARE * information.rows() / episode.surprise()));
        }
        waiting = 0;
        return novelty.calmRows() == 0 ? Verdict.NOVEL : Verdict.AS_EXPECTED;
    }

    /** Gives up what was proved of an input's signs, since test moves will show them anew. */
    public void doubtSigns(int input) {
        effects.forgetSigns(input);
    }

    /** Whether any input has proved its effect. */
    public boolean hasProvedEffect() {
        return effects.areProved();
    }

    /** Whether the last row has shown the estimate in use to be far off. */
    public boolean isFarOff() {
        return episode.isFarOff();
    }

    /** The input whose moves have no effect at present, or −1 for all of them; nothing if they all act. */
    public OptionalInt idleInput() {
        return episode.idleInput();
    }

    /**
     * The plant is being taken to where it has never been. No real plant is linear, so old rows say less about it with each
     * tolerance that it goes. It may even become unstable there, so every row is learnt at once, and none is taken for a change, until the way there has left the past.
     *
     * @param distance how far the outputs have come in this step, in tolerances
     */
    public void entersNewGround(double distance) {
        newGroundUntil = worked == null ? 0 : samples + layout.lags();
        episode.end();
        double least = Math.min(1, layout.lags() / Math.max(1, information.rows()));
        information.discount(Math.max(least, StrictMath.exp(-distance / LINEAR_RANGE)));
    }

    /** The inputs are larger than any that the model has predicted well, so a surprise is the model's own error. */
    public void forgetRecord() {
        worked = null;
        episode.end();
    }

    /** A test has been in vain so far. The plant may be switched on at any time, so only the latest rows count. */
    public void awaitsPlant() {
        if (!effects.areProved()) {
            information.discount(Math.min(1, layout.lags() / Math.max(1, information.rows())));
        }
    }

    /** Drops the data from before a change, and makes what it showed the prior. */
    public void beginAgain(PlantChange change) {
        if (change.gain() < 0) {
            effects.forgetSigns(change.input());
        }
        restart(change);
    }

    private void restart(PlantChange change) {
        prior = Optional.of(change);
        worked = null;
        information.clear();
        samplesAtChange = samples + 1;
        samplesAtThoroughSearch = 0;
        newGroundUntil = 0;

        inUse = null;
        dropWaitingRows();
        learn(change.rows());
    }

    /**
     * Holds the rows from now on against this estimate, unless it dates from before the last change. One that reverses a proved sign
     * is likelier to rest on a fault than on a new plant. Then the model that has worked is kept, as the prior of new data, which must be strong to reverse it.
     *
     * @return false in that case
     */
    public boolean expect(ArxEstimate estimate) {
        if (estimate.samples() < samplesAtChange) {
            return true;
        }
        if (estimate.samples() > samples + waiting + layout.lags()) {
            // It comes from a log whose beginning is gone, and is all that is left of those rows.
            prior = Optional.of(PlantChange.unknown(estimate, 0));
            samples = estimate.samples();
        }
        if (worked != null && effects.areContradictedBy(estimate)) {
            restart(PlantChange.unknown(worked, 1));
            return false;
        }
        inUse = new Residuals(estimate);
        novelty.renew();
        effects.learn(estimate);
        return true;
    }

    /** Takes over what a model of states has proved: the log of each input's Bayes factor, as a column. */
    public void knowEffects(Matrix proved) {
        effects.know(proved);
    }

    /** The rows that wait are not to be learnt. */
    public void dropWaitingRows() {
        episode.end();
        waiting = 0;
    }

    /**
     * A copy of what is known now.
     *
     * @param presumedSigns of each input's effect on each output, or 0
     */
    public ArxData data(Matrix presumedSigns) {
        return new ArxData(
                information.copy(),
                samples,
                ranges.units(),
                resolution.variances().times(RESOLUTION),
                prior,
                Optional.ofNullable(inUse).map(Residuals::estimate),
                effects.proved(),
                effects.signOdds(presumedSigns),
                scope());
    }

    /** A design has been asked for with that copy. */
    public void requested() {
        samplesAtThoroughSearch = switch (scope()) {
            case NARROW -> 0;
            case USUAL -> samplesAtThoroughSearch;
            case THOROUGH -> samples - samplesAtChange;
        };
    }

    /** Every dead time is tried while the data is short or an input has not answered, and then whenever the data has doubled, and after new ground. */
    private ArxData.Scope scope() {
        long age = samples - samplesAtChange;
        boolean isDue = age < layout.lags()
                || age >= 2 * samplesAtThoroughSearch
                || inUse == null
                || inUse.estimate().answered() < layout.inputs();
        return isOnNewGround() ? ArxData.Scope.NARROW : isDue ? ArxData.Scope.THOROUGH : ArxData.Scope.USUAL;
    }

    private boolean isOnNewGround() {
        return samples < newGroundUntil;
    }

    @Override
    public void declare(Archive archive) {
        archive.part("information", information);
        archive.part("recent", recent);
        archive.part("ranges", ranges);
        archive.part("resolution", resolution);
        archive.part("effects", effects);
        archive.part("episode", episode);
        archive.part("novelty", novelty);
        samples = archive.count("samples", samples);
        samplesAtChange = archive.count("samplesAtChange", samplesAtChange);
        samplesAtThoroughSearch = archive.count("samplesAtThoroughSearch", samplesAtThoroughSearch);
        newGroundUntil = archive.count("newGroundUntil", newGroundUntil);
        waiting = archive.count("waiting", waiting);
        worked = archive.nullable("worked", worked, ArxEstimate.class);
        inUse = Residuals.declare(archive, "inUse", inUse);
        // Any other prior is the one of the settings.
        archive.optional(
                        "change",
                        prior.filter(PlantChange.class::isInstance).map(PlantChange.class::cast),
                        PlantChange.FORM)
                .ifPresent(change -> prior = Optional.of(change));
    }
}
