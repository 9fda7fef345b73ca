package dev.dualctl.internal.estimate;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.monitor.ChangeDetector;
import dev.dualctl.internal.estimate.monitor.DataScreen;
import dev.dualctl.internal.estimate.monitor.IdleInput;
import dev.dualctl.internal.estimate.monitor.LoadStepDetector;
import dev.dualctl.internal.estimate.monitor.RecentRows;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.RegressorLayout;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Learns y = θ (1, z) + w from a stream of rows, and notices when the plant stops behaving as learnt. The
 * {@link DataScreen} weighs each row, and the {@link ChangeDetector} tests it against the estimate in use. Ordinary
 * rows allocate nothing.
 *
 * <p>On a contradiction, the estimate in use becomes a {@link Prior} and the data starts again from the rows that
 * contradicted it. If they were a false alarm, later data restores the prior's full weight and nothing is lost.
 *
 * <p>Rows in which no reading changes are learnt like any other, since a coarse sensor gives little else. But a plant
 * that was switched off, or an input inside its dead zone, gives them too. So what was known when a standstill began is
 * kept, and comes back if the plant then moves in a way that the standstill did not foresee.
 */
public final class Estimator implements Stateful {
    /** What a row did to the estimate in use. */
    public enum Verdict {
        AS_EXPECTED,
        /** The estimate is out of date: Σ zᵀΛ⁻¹z since it exceeds d/2. */
        NOVEL,
        /** The row is not learnt from; {@link #screening} says why. */
        SET_ASIDE,
        /** The offset has moved, as under a new load, and is learnt anew. */
        OFFSET_MOVED,
        /** The plant moves again after a standstill, whose rows are dropped. */
        AWAKENED,
        /** The plant no longer behaves as the estimate says, and learning has begun again. */
        CONTRADICTED
    }

    /** An offset that has crept, with no step to be seen, is learnt anew from this many rows. */
    private static final int OFFSET_ROWS = 24;

    /** Residuals are not tested against an estimated noise until it rests on this many degrees of freedom. */
    private static final int MIN_FREEDOM = 10;

    private final RegressorLayout layout;
    private final Optional<Parametrisation> structure;
    private final Matrix units;
    private final Prior given;
    private final double forgetting;
    private final boolean checksConsistency;
    private final EstimatorState known;
    private final EstimatorState beforeStandstill;
    private final EstimatorState beforeSuspicion;
    private final RecentRows recent;
    private final LaggedRegression lagged;
    private final SensorResolution resolution;
    private final DataScreen screen;
    private final double[] wakingRow;

    private long samples;

    /** An estimate from fewer samples than this dates from before the last change, and is not to be tested against. */
    private long samplesAtChange;

    private boolean contradicted;
    private boolean answered;
    private @Nullable ChangeDetector detector;
    private @Nullable IdleInput idle;

    /**
     * @param prior its noise, if any, is the one that the user gave
     * @param units a plausible size for each entry of (z, y)
     * @param forgetting the weight that each row leaves to those before it
     */
    public Estimator(RegressorLayout layout, Prior prior, Matrix units, double forgetting, boolean checksConsistency) {
        this(layout, prior, Optional.empty(), units, forgetting, checksConsistency);
    }

    /** For a model that may have a known structure. */
    public Estimator(
            RegressorLayout layout,
            Prior prior,
            Optional<Parametrisation> structure,
            Matrix units,
            double forgetting,
            boolean checksConsistency) {
        this.layout = layout;
        this.structure = structure;
        this.units = units;
        this.forgetting = forgetting;
        this.checksConsistency = checksConsistency;
        given = prior;
        known = new EstimatorState(prior);
        beforeStandstill = new EstimatorState(prior);
        beforeSuspicion = new EstimatorState(prior);
        recent = new RecentRows(layout.width());
        lagged = new LaggedRegression(layout);
        resolution = new SensorResolution(units.block(layout.regressors(), 0, layout.states(), 1));
        screen = new DataScreen(layout);
        wakingRow = new double[layout.width()];
    }

    /**
     * Takes in a row (1, z, y).
     *
     * @param inputInDoubt whether the plant may have missed the reply that the row has for its input
     */
    public Verdict observe(double[] row, boolean inputInDoubt) {
        resolution.observe(row);
        if (idle != null && idle.lasts(row)) {
            return Verdict.SET_ASIDE;
        }
        boolean wasLate = idle != null && idle.isBrief();
        idle = null;
        if (wasLate && detector != null) {
            contradict(detector.estimate());
            learn(row, 1);
            return Verdict.CONTRADICTED;
        }
        boolean woken = screen.justMoved() && settleWaking(row);
        double weight = screen.weigh(row, detector, inputInDoubt);
        if (screen.stillRows() == 1) {
            beforeStandstill.set(known);
        }
        if (screen.justMoved()) {
            System.arraycopy(row, 0, wakingRow, 0, row.length);
        }
        if (weight == 0) {
            return woken ? Verdict.AWAKENED : Verdict.SET_ASIDE;
        }
        if (detector != null) {
            detector.accept();
            if (detector.suspectRows() == 1) {
                beforeSuspicion.set(known);
            }
        }
        learn(row, weight);
        return woken ? Verdict.AWAKENED : detector == null ? Verdict.AS_EXPECTED : judge(detector);
    }

    /**
     * Whether the plant really moves again after a standstill. If it is still again after one move, that was a step of a
     * coarse sensor.
     */
    private boolean settleWaking(double[] next) {
        if (!layout.moves(next)) {
            learn(wakingRow, 1);
            return false;
        }
        known.set(beforeStandstill);
        recent.clear();
        lagged.clear();
        stopTesting();
        return true;
    }

    private void learn(double[] row, double weight) {
        samples++;
        // Rounding is no excitation, and cannot make up for what would be forgotten.
        double kept = resolution.isRounding(row) ? 1 : forgetting;
        known.add(row, weight, kept);
        recent.add(row, weight);
        lagged.follow(recent, detector == null ? 0 : detector.suspectRows(), kept);
    }

    /** Of the changes that would explain a failed test, a new load is the smallest, and so is tried first. */
    private Verdict judge(ChangeDetector tests) {
        int contradicting = Math.min(tests.contradictingRows(), recent.size());
        if (contradicting == 0 && !tests.biased()) {
            return tests.isOutOfDate() ? Verdict.NOVEL : Verdict.AS_EXPECTED;
        }
        idle = answered ? IdleInput.find(tests, recent, layout, Math.min(tests.suspectRows(), recent.size())) : null;
        if (idle != null) {
            // The model is kept as it was, and the tests begin anew when the input acts again.
            known.set(beforeSuspicion);
            lagged.dropWaiting();
            recent.clear();
            detector = new ChangeDetector(tests.estimate(), true);
            return Verdict.SET_ASIDE;
        }
        int loadAge = tests.estimate().affine() ? LoadStepDetector.age(tests, recent, layout, contradicting) : 0;
        stopTesting();
        if (loadAge > 0 || contradicting == 0 || tests.leansToBias()) {
            known.forgetOffset();
            lagged.forgetOffset();
            // The rows of a load step are outliers to the old offset only; a spike among them is not.
            recent.setWeights(Math.min(loadAge, recent.trailingOutliers()), 1);
            addAgain(loadAge > 0 ? loadAge : Math.min(OFFSET_ROWS, recent.size()));
            return Verdict.OFFSET_MOVED;
        }
        contradict(tests.estimate());
        // One bad reading spoils history + 2 rows. A longer run of outliers is the change itself. A shorter one
        // is dropped: among so few rows, one with a wild regressor would set the slope whatever its weight.
        int outliers = recent.trailingOutliers();
        recent.setWeights(outliers, outliers > layout.history() + 2 ? 1 : 0);
        addAgain(contradicting);
        known.rows = contradicting;
        return Verdict.CONTRADICTED;
    }

    private void contradict(Estimate refuted) {
        stopTesting();
        known.demote(refuted);
        lagged.split(recent);
        contradicted = true;
    }

    private void stopTesting() {
        detector = null;
        samplesAtChange = samples;
    }

    private void addAgain(int rows) {
        for (int age = rows - 1; age >= 0; age--) {
            known.data.add(recent.row(age), recent.weight(age));
        }
    }

    /** Tests the rows from now on against this estimate, unless it dates from before the last change. */
    public void expect(Estimate estimate) {
        if (estimate.samples() < samplesAtChange) {
            return;
        }
        if (estimate.samples() > samples + RecentRows.CAPACITY) {
            // It comes from a log whose beginning is gone, and is all that is left of those rows.
            known.demote(estimate);
            samples = estimate.samples();
        }
        boolean noiseIsKnown = given.noise().isPresent() || estimate.samples() > layout.regressors() + MIN_FREEDOM;
        ChangeDetector next = new ChangeDetector(estimate, checksConsistency && noiseIsKnown);
        if (detector != null) {
            next.continueFrom(detector);
        }
        detector = next;
        if (!answered && noiseIsKnown) {
            answered = estimate.showsAnyEffect(layout, ChiSquare.rarelyExceeded(layout.states()));
        }
        contradicted = false;
        if (forgetting < 1) {
            known.anchor = Prior.of(estimate).theta();
        }
    }

    /** Whether the data contradicts the estimate in use, or is halfway to it. */
    public boolean doubts() {
        return detector == null ? contradicted : detector.suspicious();
    }

    /** The input whose moves have no effect at present, or −1 for all of them; nothing if they all act. */
    public OptionalInt idleInput() {
        return idle == null ? OptionalInt.empty() : OptionalInt.of(idle.input());
    }

    /** Whether an input has had a sure effect in any estimate so far. */
    public boolean hasAnswered() {
        return answered;
    }

    /** Whether the residuals look as under a new load that is not yet certain. */
    public boolean suspectsLoad() {
        return detector != null && detector.leansToBias();
    }

    /** How the last row was weighed. */
    public DataScreen.State screening() {
        return screen.state();
    }

    /** Whether the last row confirmed that state, which one row of each stay does. */
    public boolean screeningIsNews() {
        return screen.justConfirmed();
    }

    /** Whether no reading has changed for some time, or ever. */
    public boolean standsStill() {
        return screen.stillRows() >= Math.min(DataScreen.STANDSTILL_ROWS, Math.max(1, samples));
    }

    /** The data on more of the past than the model has. */
    public OrderSelection orderSelection() {
        return lagged.fit();
    }

    /** A copy of what is known now, for a model with or without an offset. */
    public SufficientStatistics statistics(boolean affine) {
        return new SufficientStatistics(
                known.data.factor(),
                known.rows,
                samples,
                known.prior,
                given,
                known.priorWeight,
                known.anchor,
                units,
                given.noise(),
                resolution.variances(),
                affine,
                checksConsistency,
                Optional.of(lagged.fit()),
                structure);
    }

    @Override
    public void declare(Archive archive) {
        archive.part("known", known);
        archive.part("beforeStandstill", beforeStandstill);
        archive.part("beforeSuspicion", beforeSuspicion);
        archive.part("recent", recent);
        archive.part("lagged", lagged);
        archive.part("resolution", resolution);
        archive.part("screen", screen);
        archive.numbers("wakingRow", wakingRow);
        samples = archive.count("samples", samples);
        samplesAtChange = archive.count("samplesAtChange", samplesAtChange);
        contradicted = archive.flag("contradicted", contradicted);
        answered = archive.flag("answered", answered);
        detector = archive.nullable("detector", detector, ChangeDetector.FORM);
        idle = archive.nullable("idleInput", idle, IdleInput.form(layout));
    }
}
