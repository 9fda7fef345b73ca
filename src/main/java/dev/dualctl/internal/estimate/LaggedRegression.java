package dev.dualctl.internal.estimate;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.monitor.RecentRows;
import dev.dualctl.internal.sense.RegressorLayout;
import java.util.Arrays;

/**
 * The data of a regression on more of the past than the model has, from which {@link OrderSelection} tells whether the
 * model is too short. A model that is too short is contradicted again and again by an unchanged plant, so a
 * contradiction only begins a new segment here, and the earlier ones count for as long as they agree with it.
 */
final class LaggedRegression implements Stateful {
    /** More lags, or rows wider than this, would make a step and a design too slow. */
    private static final int MAX_EXTRA_LAGS = 4;

    private static final int MAX_REGRESSORS = 48;

    private final RegressorLayout layout;
    private final int extraLags;
    private final LeastSquares current;

    /** (1, z, then (x, u) at each further lag, y). */
    private final double[] longRow;

    private double currentRows;
    private OrderSelection.Batch earlier;
    private double earlierWeight = 1;
    private int knownLags;

    /** How many of the recent rows have not been added yet. */
    private int waiting;

    LaggedRegression(RegressorLayout layout) {
        this.layout = layout;
        int signals = layout.states() + layout.inputs();
        extraLags = Math.max(0, Math.min(MAX_EXTRA_LAGS, (MAX_REGRESSORS - layout.regressors()) / signals));
        longRow = new double[layout.width() + extraLags * signals];
        current = new LeastSquares(longRow.length - layout.states(), layout.states());
        earlier = new OrderSelection.Batch(current.factor(), 0);
    }

    /** Hears of a new recent row. The latest {@code suspect} ones wait, since they may belong to the next segment. */
    void follow(RecentRows recent, int suspect, double forgetting) {
        if (extraLags == 0) {
            return;
        }
        if (forgetting < 1) {
            current.discount(forgetting);
            currentRows *= forgetting;
            earlierWeight *= forgetting;
        }
        waiting++;
        while (waiting > Math.min(suspect, RecentRows.CAPACITY / 2)) {
            add(recent, --waiting);
        }
    }

    /** Begins a new segment with the rows that are waiting. */
    void split(RecentRows recent) {
        OrderSelection fit = fit();
        earlier = fit.consistentData();
        knownLags = fit.neededLags(earlier);
        earlierWeight = 1;
        current.clear();
        currentRows = 0;
        while (waiting > 0) {
            add(recent, --waiting);
        }
    }

    void dropWaiting() {
        waiting = 0;
    }

    void forgetOffset() {
        current.forgetFirstCoefficient();
        earlier = earlier.withoutOffset();
    }

    void clear() {
        current.clear();
        currentRows = 0;
        earlier = new OrderSelection.Batch(current.factor(), 0);
        waiting = 0;
    }

    OrderSelection fit() {
        return new OrderSelection(
                layout,
                extraLags,
                earlier.times(earlierWeight),
                new OrderSelection.Batch(current.factor(), currentRows),
                knownLags);
    }

    /** Adds a recent row, if the rows before it lead up to it without a break. */
    private void add(RecentRows recent, int age) {
        int n = layout.states();
        int at = layout.response();
        if (age + extraLags >= recent.size()) {
            return;
        }
        for (int lag = 1; lag <= extraLags; lag++, at += n + layout.inputs()) {
            double[] older = recent.row(age + lag);
            if (!Arrays.equals(older, layout.response(), older.length, recent.row(age + lag - 1), 1, 1 + n)) {
                return;
            }
            System.arraycopy(older, layout.state(layout.history()), longRow, at, n);
            System.arraycopy(older, layout.input(layout.history()), longRow, at + n, layout.inputs());
        }
        System.arraycopy(recent.row(age), 0, longRow, 0, layout.response());
        System.arraycopy(recent.row(age), layout.response(), longRow, at, n);
        current.add(longRow, 1);
        currentRows++;
    }

    @Override
    public void declare(Archive archive) {
        archive.part("current", current);
        currentRows = archive.number("currentRows", currentRows);
        earlierWeight = archive.number("earlierWeight", earlierWeight);
        knownLags = archive.count("knownLags", knownLags);
        waiting = archive.count("waiting", waiting);
        earlier = new OrderSelection.Batch(
                archive.matrix("earlier", earlier.factor()), archive.number("earlierRows", earlier.rows()));
    }
}
