package dev.dualctl.internal.sim.rig;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.SteadyState;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A plant of which only some outputs are measured.
 *
 * @param x0 the first state
 * @param input0 the input about which it works, as a column
 * @param noise the covariance of what is added to the state at each step
 * @param measuresLoads whether the controller is sent the loads, as measured disturbances
 */
public record Rig(
        Dynamics dynamics,
        Sensors sensors,
        Matrix x0,
        Matrix input0,
        Matrix noise,
        Schedule schedule,
        boolean measuresLoads) {
    private static final int MAX_NEWTON_STEPS = 30;

    /** A steady state has been found when a step of Newton's changes it by less than this share. */
    private static final double SETTLED = 1e-10;

    /** This share of an output's own weight keeps it apart from others that depend on it. */
    private static final double RIDGE = 1e-11;

    /** The state and the input of an equilibrium, and the model about it on (x, u, loads). */
    public record Equilibrium(Matrix state, Matrix input, LinearModel model) {}

    /** A linear plant y = C x + output0, x⁺ = A x + B (u − input0), with a load at each input and no scenario. */
    public static Rig of(LinearSystem system, Sensors sensors, Matrix input0) {
        int n = system.states();
        Matrix none = Matrix.zeros(system.inputs(), 1);
        LinearModel model = new LinearModel(
                new LinearSystem(system.a(), system.b().beside(system.b())),
                system.b().times(input0).times(-1),
                Matrix.zeros(n, n));
        Schedule schedule = new Schedule(OptionalLong.empty(), Optional.empty(), Profile.Listed.constant(none), none);
        return new Rig(
                new LinearDynamics(model), sensors, Matrix.zeros(n, 1), input0, Matrix.zeros(n, n), schedule, false);
    }

    /** The same with further outputs that show nothing of it, as a run's measured disturbances do. */
    public Rig withOutputs(int count) {
        Sensors more = new Sensors(
                sensors.c().padded(count, x0.rows()),
                sensors.offset().padded(count, 1),
                sensors.noise().padded(count, 1),
                sensors.resolution().padded(count, 1));
        return new Rig(dynamics, more, x0, input0, noise, schedule, false);
    }

    public int outputs() {
        return sensors.c().rows();
    }

    public int inputs() {
        return input0.rows();
    }

    public int loads() {
        return schedule.jitter().rows();
    }

    /** The equilibrium that is nearest to a setpoint under a load, by Newton's method. */
    public Equilibrium equilibrium(Matrix setpoint, Matrix load, Cost cost) {
        int n = x0.rows();
        Matrix point = x0.above(input0);
        try {
            for (int step = 0; ; step++) {
                Matrix input = point.block(n, 0, inputs(), 1);
                LinearModel model = dynamics.linearised(
                        point.block(0, 0, n, 1).toArray(), input.above(load).toArray());
                Matrix push = model.offset()
                        .plus(model.system().b().block(0, inputs(), n, loads()).times(load));
                Matrix next = steadyState(model, push, setpoint.minus(sensors.offset()), cost);
                if (next.minus(point).norm() <= SETTLED * next.norm() || step == MAX_NEWTON_STEPS) {
                    return new Equilibrium(next.block(0, 0, n, 1), next.block(n, 0, inputs(), 1), model);
                }
                point = next;
            }
        } catch (ArithmeticException singular) {
            throw new BadInputException(
                    "the plant has no steady state for the setpoint " + setpoint.transpose(), singular);
        }
    }

    /** (x̄, ū) with x̄ = A x̄ + B ū + push, and C x̄ as near to {@code output} as can be. */
    Matrix steadyState(LinearModel model, Matrix push, Matrix output, Cost cost) {
        // Outputs may be untracked, or more than the states, so the state for them is found by weighted least squares.
        Matrix weights = Matrix.of(
                outputs(), outputs(), (i, j) -> i == j ? Math.sqrt(cost.q().get(i, i)) : 0);
        Matrix c = weights.times(sensors.c());
        LinearModel pushed = new LinearModel(controlled(model), push, model.noise());
        Matrix gram = c.times(c.transpose());
        Matrix ridge =
                Matrix.of(outputs(), outputs(), (i, j) -> i != j ? 0 : gram.get(i, i) > 0 ? RIDGE * gram.get(i, i) : 1);
        Matrix wished = c.transpose().times(Symmetric.solve(gram.plus(ridge), weights.times(output)));
        return SteadyState.map(pushed, onStates(cost)).times(wished.above(Matrix.column(1)));
    }

    /** A model's system without the loads. */
    public LinearSystem controlled(LinearModel model) {
        return new LinearSystem(model.system().a(), model.system().b().block(0, 0, x0.rows(), inputs()));
    }

    /** A cost on (y, u) as one on (x, u). It may also cover measured disturbances, which cost nothing. */
    Cost onStates(Cost cost) {
        Matrix transposed = sensors.c().transpose().padded(x0.rows(), cost.q().rows());
        return new Cost(transposed.sandwich(cost.q()), cost.r(), transposed.times(cost.cross()));
    }
}
