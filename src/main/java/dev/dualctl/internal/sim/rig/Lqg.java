package dev.dualctl.internal.sim.rig;

import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.strategy.path.LoopResponses;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Offset-free LQG on the true plant, linearised at each setpoint. A Kalman filter follows the state and some random walks d
 * at the inputs and the loads, and the regulator works about the steady state (x̄, ū) that holds the setpoint under them:
 *
 * <pre>u = ū − K (x̂ − x̄).</pre>
 *
 * Loads that are measured go into the filter and the steady state as they are.
 */
public final class Lqg implements ReferenceController {
    /** Walks at the inputs and at the loads may be impossible to tell apart, so where there are both they decay by this. */
    private static final double LEAK = 1e-6;

    /** A sensor with no noise is given this share of its tolerance, since the filter needs some. */
    private static final double MIN_NOISE = 1e-6;

    /** The standard deviation of a walk's step at each input, and then at each load, as a column. */
    public record Walks(Matrix deviations) {
        /** A walk at each input, of a hundredth of its tolerance. */
        public static Walks usual(Rig rig, Cost cost) {
            Matrix inputs = Models.tolerances(cost).block(cost.q().rows(), 0, rig.inputs(), 1);
            return new Walks(inputs.times(0.01).padded(rig.inputs() + rig.loads(), 1));
        }
    }

    /**
     * @param filter the system of (x, d)
     * @param targets (x̄, ū) for each walk
     * @param feedforward the same for each load
     */
    private record Gains(
            LinearModel model,
            LinearSystem filter,
            Matrix regulator,
            Matrix observer,
            Matrix targets,
            Matrix feedforward) {}

    private final Rig rig;
    private Cost cost;
    private Limits limits;
    private final Matrix walks;

    /** Takes the walks that move to their places among the inputs and the loads. */
    private final Matrix places;

    private Matrix setpoint = Matrix.column();
    private Rig.@Nullable Equilibrium rest;
    private @Nullable Gains gains;

    /** (x̂, d̂). */
    private Matrix estimate;

    private Matrix holding;

    /** The loads, if they are measured; otherwise zero. */
    private Matrix measured;

    public Lqg(Rig rig, Cost cost, Limits limits, Walks walks) {
        this.rig = rig;
        this.cost = cost;
        this.limits = limits;
        this.walks = rig.measuresLoads()
                ? walks.deviations.padded(rig.inputs(), 1).padded(walks.deviations.rows(), 1)
                : walks.deviations;
        measured = Matrix.zeros(rig.loads(), 1);
        int[] moving = IntStream.range(0, this.walks.rows())
                .filter(i -> this.walks.get(i, 0) > 0)
                .toArray();
        places = Matrix.of(this.walks.rows(), moving.length, (i, j) -> moving[j] == i ? 1 : 0);
        estimate = rig.x0().padded(rig.x0().rows() + moving.length, 1);
        holding = rig.input0();
    }

    @Override
    public double[] input(double[] reading, Matrix wished) {
        aimAt(wished);
        Rig.Equilibrium at = requireNonNull(rest);
        Gains now = requireNonNull(gains);
        int n = at.state().rows();
        Matrix predicted = Matrix.column(rig.sensors().outputs(estimate.toArray()));
        estimate = estimate.plus(
                now.observer.times(Matrix.copyOf(rig.outputs(), 1, reading, 0).minus(predicted)));
        measured = rig.measuresLoads() ? Matrix.copyOf(rig.loads(), 1, reading, rig.outputs()) : measured;
        Matrix target = at.state().above(at.input()).plus(now.targets.times(estimate.block(n, 0, places.columns(), 1)));
        if (rig.measuresLoads()) {
            target = target.plus(now.feedforward.times(measured));
        }
        holding = target.block(n, 0, rig.inputs(), 1);
        double[] input = holding.minus(
                        now.regulator.times(estimate.block(0, 0, n, 1).minus(target.block(0, 0, n, 1))))
                .toArray();
        Arrays.setAll(input, j -> limits.clamp(j, input[j]));
        return input;
    }

    @Override
    public void applied(double[] input) {
        Rig.Equilibrium at = requireNonNull(rest);
        LinearSystem filter = requireNonNull(gains).filter;
        Matrix centre = at.state().padded(estimate.rows(), 1);
        estimate = centre.plus(filter.a().times(estimate.minus(centre)))
                .plus(filter.b().times(Matrix.column(input).minus(at.input())))
                .plus(requireNonNull(gains)
                        .model
                        .system()
                        .b()
                        .block(0, rig.inputs(), at.state().rows(), rig.loads())
                        .times(measured)
                        .padded(estimate.rows(), 1));
    }

    /** Goes on under another cost and other limits, with the state that its filter has. */
    public void retune(Cost newCost, Limits newLimits) {
        cost = newCost;
        limits = newLimits;
        if (gains != null) {
            gains = design(gains.model);
            rest = rig.equilibrium(setpoint, Matrix.zeros(rig.loads(), 1), cost);
        }
    }

    /** Of its loop at the last setpoint, for so many measured signals. A setpoint does not stir the filter. */
    public LoopResponses responses(int measured) {
        LinearModel model = requireNonNull(gains).model;
        int n = model.system().states();
        Matrix target = IntStream.range(0, measured)
                .mapToObj(i -> rig.steadyState(
                        model, Matrix.zeros(n, 1), Matrix.of(rig.outputs(), 1, (k, unused) -> k == i ? 1 : 0), cost))
                .reduce(Matrix::beside)
                .orElseThrow();
        return LoopResponses.of(
                rig.controlled(model), rig.sensors().c().padded(measured, n), requireNonNull(gains).regulator, target);
    }

    /** ū, as estimated at the last reading. */
    public Matrix holding() {
        return holding;
    }

    private void aimAt(Matrix wished) {
        if (!wished.equals(setpoint)) {
            setpoint = wished;
            Rig.Equilibrium next = rig.equilibrium(wished, Matrix.zeros(rig.loads(), 1), cost);
            gains = gains != null && gains.model.system().equals(next.model().system()) ? gains : design(next.model());
            rest = next;
        }
    }

    private Gains design(LinearModel model) {
        int n = model.system().states();
        int p = rig.outputs();
        int size = n + places.columns();
        Matrix pushes = model.system().b().times(places);
        boolean both = !walks.block(0, 0, rig.inputs(), 1).isZero()
                && !walks.block(rig.inputs(), 0, rig.loads(), 1).isZero();
        Matrix f = model.system()
                .a()
                .beside(pushes)
                .above(Matrix.zeros(places.columns(), n)
                        .beside(Matrix.identity(places.columns()).times(both ? 1 - LEAK : 1)));
        Matrix jitter = model.system()
                .b()
                .block(0, rig.inputs(), n, rig.loads())
                .times(Matrix.diagonal(rig.schedule()
                        .jitter()
                        .times(rig.measuresLoads() ? 0 : 1)
                        .toArray()));
        Matrix steps = Matrix.zeros(n, 1).above(places.transpose().times(walks));
        Matrix process = jitter.times(jitter.transpose())
                .plus(rig.noise())
                .padded(size, size)
                .plus(Matrix.of(size, size, (i, j) -> i == j ? steps.get(i, 0) * steps.get(i, 0) : 0));
        Matrix least = Models.tolerances(cost).times(MIN_NOISE);
        Matrix sensors = Matrix.of(
                p, p, (i, j) -> i == j ? Math.max(rig.sensors().variance(i), least.get(i, 0) * least.get(i, 0)) : 0);
        Matrix c = rig.sensors().c().padded(p, size);
        Matrix covariance = Lqr.solve(new LinearSystem(f.transpose(), c.transpose()), new Cost(process, sensors))
                .orElseThrow(() -> new BadInputException(
                        "the plant has no Kalman filter: its outputs do not show an unstable state, or a load"))
                .costToGo();
        Matrix regulator = Lqr.solve(rig.controlled(model), rig.onStates(cost))
                .orElseThrow(() -> new BadInputException("the plant cannot be stabilised, so it has no optimal cost"))
                .gain();
        return new Gains(
                model,
                new LinearSystem(f, rig.controlled(model).b().padded(size, rig.inputs())),
                regulator,
                Symmetric.solve(c.sandwich(covariance).plus(sensors), c.times(covariance))
                        .transpose(),
                targets(model, pushes),
                targets(model, model.system().b().block(0, rig.inputs(), n, rig.loads())));
    }

    private Matrix targets(LinearModel model, Matrix pushes) {
        int n = pushes.rows();
        Matrix targets = Matrix.zeros(n + rig.inputs(), 0);
        for (int j = 0; j < pushes.columns(); j++) {
            targets = targets.beside(
                    rig.steadyState(model, pushes.block(0, j, n, 1), Matrix.zeros(rig.outputs(), 1), cost));
        }
        return targets;
    }
}
