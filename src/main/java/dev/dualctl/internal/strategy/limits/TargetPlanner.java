package dev.dualctl.internal.strategy.limits;

import dev.dualctl.internal.actuate.TargetProblem;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Makes the {@link TargetProblem} of a law. Its priorities are weights that lie orders of magnitude apart. The setpoints count from where the
 * law alone would rest, so a target that meets no limit and no preference leaves the law as it is.
 */
final class TargetPlanner {
    /**
     * The weights of a preferred input and of any other, as shares of R, beside the Q of the setpoints. An input that moves no tracked signal
     * by the root of that share, in tolerances, is of no use to them.
     */
    private static final double PREFERRED = 1e-4;

    private static final double OTHER = 1e-6;

    /** The share of a violation that is left against the setpoints. */
    private static final double STATE_SOFTNESS = 1e-4;

    private static final double INPUT_SOFTNESS = 1e-8;

    /** Keeps a lasting addition defined where it has no lasting effect. */
    private static final double RIDGE = 1e-9;

    /** Two inputs undo each other if the cosine between their effects after so many steps is below this. */
    private static final double OPPOSITE = -0.95;

    private static final int STEPS_TO_COMPARE = 96;

    private final LoopModel loop;
    private final Settings settings;
    private final Matrix preferred;
    private final int measured;
    private final int inputs;

    /** What a lasting addition does to (y, u) at rest. */
    private final Matrix gains;

    TargetPlanner(LoopModel loop, Settings settings, Matrix gains) {
        this.loop = loop;
        this.settings = settings;
        this.gains = gains;
        measured = settings.stateCount();
        inputs = settings.inputCount();
        // A plant test centres itself in the limits.
        preferred = Matrix.of(
                inputs,
                1,
                (j, unused) -> settings.strategy() instanceof Strategy.PlantTest
                                || settings.allocation().isHeld(j)
                        ? Double.NaN
                        : settings.allocation().preferred().get(j, 0));
    }

    TargetProblem plan(Matrix lasting, Matrix inputOfRow) {
        Matrix r = settings.cost().r();
        Matrix onInputs = gains.block(measured, 0, inputs, inputs).transpose();
        Matrix usual = gains.times(Symmetric.inverseRoot(hessian(r)));
        // The way to the preferred inputs is taken with each weight another such step down, so that it leaves nothing
        // of the one before.
        Matrix faint = weights(PREFERRED / 10, OTHER / 1000);
        boolean hasIntegralAction = loop instanceof IncrementLoop
                && settings.trackedCount() <= settings.allocation().freeInputs();
        return new TargetProblem(
                lasting,
                inputOfRow,
                gains.times(Symmetric.inverseRoot(
                        hessian(weights(PREFERRED, settings.allocation().prefersAny() ? OTHER : PREFERRED)))),
                Matrix.of(
                                gains.rows(),
                                1,
                                (i, unused) ->
                                        softness(i, usual.block(i, 0, 1, inputs).norm()))
                        .beside(Matrix.of(
                                gains.rows(),
                                1,
                                (i, unused) -> hasIntegralAction && i < measured && settings.tracks(i) ? 1 : 0)),
                preferred,
                gains.times(Symmetric.solve(hessian(faint), onInputs.times(faint))),
                Symmetric.solve(hessian(r), onInputs.times(r)),
                opposites());
    }

    /** Of ‖y‖²_Q + ‖u‖² in a weight, in the lasting addition. */
    private Matrix hessian(Matrix inputWeight) {
        return gains.transpose()
                .sandwich(new Cost(settings.cost().q(), inputWeight).weight())
                .plus(RIDGE, inputWeight);
    }

    private Matrix weights(double ofPreferred, double ofOthers) {
        return Matrix.of(
                inputs,
                inputs,
                (j, k) -> j != k
                        ? 0
                        : settings.cost().r().get(j, j) * (Double.isNaN(preferred.get(j, 0)) ? ofOthers : ofPreferred));
    }

    /** A signal that nothing moves is infinitely soft, in effect. */
    private double softness(int signal, double movable) {
        return movable == 0 ? 1 : (signal < measured ? STATE_SOFTNESS : INPUT_SOFTNESS) * movable * movable;
    }

    private Matrix opposites() {
        List<Integer> atAnEnd =
                IntStream.range(0, inputs).filter(j -> inwards(j) != 0).boxed().toList();
        if (atAnEnd.size() < 2) {
            return Matrix.zeros(0, 3);
        }
        Matrix tolerances = Models.tolerances(settings.cost());
        Matrix response = loop.stepResponse(STEPS_TO_COMPARE);
        Matrix effects =
                Matrix.of(measured, inputs, (i, j) -> matters(i) ? response.get(i, j) / tolerances.get(i, 0) : 0);
        Matrix products = effects.transpose().times(effects);
        Matrix pairs = Matrix.zeros(0, 3);
        for (int first : atAnEnd) {
            for (int second : atAnEnd) {
                double cosine = inwards(first)
                        * inwards(second)
                        * products.get(first, second)
                        / Math.sqrt(products.get(first, first) * products.get(second, second));
                if (first < second && cosine < OPPOSITE) {
                    pairs = pairs.above(
                            Matrix.column(first, second, -products.get(first, second) / products.get(second, second))
                                    .transpose());
                }
            }
        }
        return pairs;
    }

    /** +1 or −1 for the way in which an input that prefers an end of its range can go; otherwise 0. */
    private int inwards(int input) {
        double rest = preferred.get(input, 0);
        return rest == settings.limits().inputMin().get(input, 0)
                ? 1
                : rest == settings.limits().inputMax().get(input, 0) ? -1 : 0;
    }

    private boolean matters(int signal) {
        return settings.tracks(signal)
                || Double.isFinite(settings.limits().stateMin().get(signal, 0))
                || Double.isFinite(settings.limits().stateMax().get(signal, 0));
    }
}
