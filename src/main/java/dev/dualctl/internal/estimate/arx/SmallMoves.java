package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.LeastSquares;
import dev.dualctl.internal.estimate.OrderSelection;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.RegressorLayout;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The latest rows (1, s, u, x⁺), and how well a model of states fits the half of them that is nearest to the setpoint. A hidden
 * state spoils that fit too, whereas a nonlinearity, such as that of a falling pendulum, does not.
 */
final class SmallMoves implements Stateful {
    private final RegressorLayout layout;
    private final double[][] rows;
    private final double[] costs;
    private long count;

    SmallMoves(RegressorLayout layout, int capacity) {
        this.layout = layout;
        rows = new double[capacity][layout.width()];
        costs = new double[capacity];
    }

    /** Takes in a row, and what the error that it begins with costs. Allocates nothing. */
    void add(double[] row, double errorCost) {
        int slot = (int) (count++ % rows.length);
        System.arraycopy(row, 0, rows[slot], 0, row.length);
        costs[slot] = errorCost;
    }

    /** The variance of each state's residuals in that fit. */
    double[] residualVariances() {
        int half = size() / 2;
        LeastSquares fit = new LeastSquares(layout.response(), layout.states());
        IntStream.range(0, size())
                .mapToObj(this::slot)
                .sorted(Comparator.comparingDouble(slot -> costs[slot]))
                .limit(half)
                .forEach(slot -> fit.add(rows[slot], 1));
        Matrix noise = OrderSelection.noiseWithoutPast(layout, fit.factor(), half);
        return IntStream.range(0, layout.states())
                .mapToDouble(i -> noise.get(i, i))
                .toArray();
    }

    @Override
    public void declare(Archive archive) {

        int width = layout.width();
        archive.ring(
                "rowsAndCosts",
                size(),
                width + 1,
                this::withCost,
                saved -> add(Arrays.copyOf(saved, width), saved[width]));
    }

    private double[] withCost(int age) {
        double[] both = Arrays.copyOf(rows[slot(age)], layout.width() + 1);
        both[layout.width()] = costs[slot(age)];
        return both;
    }

    private int size() {
        return (int) Math.min(count, rows.length);
    }

    private int slot(int age) {
        return (int) ((count - 1 - age) % rows.length);
    }
}
