package dev.dualctl.internal.analysis.law;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Settings;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Reduces a law on increments by balanced truncation. The law is
 *
 * <pre>Δu = −F_e (y − r) − F_u (u_t−1 − u_safe) − Δf,</pre>
 *
 * where f is a filter with a finite response, of y and u. Only that filter is reduced, so the integral action stays exact. Its state is taken
 * for its future outputs, and is projected on the leading left singular vectors U of its Hankel matrix.
 */
final class LawReduction {
    /** The least order is chosen that costs at most this many times what the whole law does. */
    private static final double SLACK = 1.01;

    /** Beyond this order, the whole filter is kept. */
    private static final int MAX_ORDER = 40;

    private final Settings settings;
    private final IncrementLayout layout;
    private final Matrix feedback;

    /** In the inputs' tolerances, with a block of rows for each lag from 1 on. */
    private final Matrix taps;

    private final Matrix inputUnits;
    private final Matrix vectors;

    LawReduction(ControlLaw law, Settings settings) {
        this.settings = settings;
        layout = IncrementLayout.of(settings);
        feedback = law.steadyGain().plus(law.target());
        int m = layout.inputs();
        int signals = layout.signals();
        Matrix units = Models.tolerances(settings.cost());
        inputUnits = Matrix.diagonal(units.block(layout.outputs(), 0, m, 1).toArray());
        taps = Matrix.of(
                m * (layout.lags() - 1),
                signals,
                (row, signal) ->
                        feedback.get(row % m, layout.block(signal) + 1 + row / m) / inputUnits.get(row % m, row % m));
        Matrix hankel = Matrix.of(taps.rows(), signals * (layout.lags() - 1), (row, column) -> {
            int later = row + m * (column / signals);
            return later < taps.rows() ? taps.get(later, column % signals) * units.get(column % signals, 0) : 0;
        });
        vectors = Symmetric.eigen(hankel.times(hankel.transpose())).vectors();
    }

    StateSpaceLaw whole() {
        return projected(Matrix.identity(taps.rows()));
    }

    StateSpaceLaw smallest(ToDoubleFunction<StateSpaceLaw> cost) {
        double allowed = SLACK * cost.applyAsDouble(whole());
        return IntStream.rangeClosed(0, Math.min(MAX_ORDER, taps.rows() - 1))
                .mapToObj(order -> projected(vectors.block(0, 0, taps.rows(), order)))
                .filter(law -> Double.isFinite(allowed) && cost.applyAsDouble(law) <= allowed)
                .findFirst()
                .orElseGet(this::whole);
    }

    /** The state is the filter's, and then v = u_t−1 − F_u (u_t−1 − u_safe) + f_t−1. */
    private StateSpaceLaw projected(Matrix basis) {
        int n = layout.outputs();
        int m = layout.inputs();
        int order = basis.columns();
        int setpoints = layout.controlled();
        Matrix a = basis.transpose()
                .times(basis.block(m, 0, basis.rows() - m, order).padded(basis.rows(), order));
        Matrix b = basis.transpose().times(taps);
        Matrix c = inputUnits.times(basis.block(0, 0, m, order));
        Matrix direct = Matrix.of(m, n, (j, i) -> feedback.get(j, layout.block(i)));
        Matrix onErrors = feedback.block(0, layout.output(0), m, n);
        Matrix onLevels = feedback.block(0, layout.level(0), m, m);
        return new StateSpaceLaw(
                a.above(c).padded(order + m, order + m),
                b.block(0, 0, order, n)
                        .padded(order, n + setpoints + 1)
                        .above(direct.padded(m, n + setpoints)
                                .beside(onLevels.times(settings.limits().safeInput()))),
                b.block(0, n, order, m).above(Matrix.identity(m).minus(onLevels)),
                c.times(-1).beside(Matrix.identity(m)),
                direct.plus(onErrors)
                        .times(-1)
                        .beside(onErrors.block(0, 0, m, setpoints))
                        .beside(Matrix.zeros(m, 1)));
    }
}
