package dev.dualctl.internal.config;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sim.rig.Dynamics;
import dev.dualctl.internal.sim.rig.Pendulum;
import dev.dualctl.internal.sim.rig.QuadrupleTank;
import dev.dualctl.internal.sim.rig.Reactor;
import dev.dualctl.internal.sim.rig.Servo;
import java.util.List;
import java.util.stream.Stream;

/** Reads the {@code parameters} of a nonlinear plant with outputs. Each kind has one load. */
final class NonlinearRigKeys {
    static final List<String> KINDS = List.of("quadruple-tank", "reactor", "servo", "pendulum");

    /** @param measured the entries of the state that are the outputs */
    record Model(Dynamics dynamics, int states, List<Integer> measured, int inputs) {
        Matrix c() {
            return Matrix.of(measured.size(), states, (i, j) -> measured.get(i) == j ? 1 : 0);
        }
    }

    private NonlinearRigKeys() {}

    static Model read(Section file) {
        Value given = file.get("parameters");
        double time = file.get("sampleTime").seconds();
        return switch (file.get("kind").oneOf(KINDS)) {
            case "quadruple-tank" -> {
                Section keys = given.section("areas", "outlets", "pumps", "valves");
                Dynamics tanks = new QuadrupleTank(
                        keys.get("areas").vector(4),
                        keys.get("outlets").vector(4),
                        keys.get("pumps").vector(2),
                        keys.get("valves").vector(2),
                        time);
                yield new Model(tanks, 4, List.of(0, 1), 2);
            }
            case "reactor" -> {
                double[] v = numbers(given, "rate", "activation", "heat", "cooling", "feed");
                yield new Model(new Reactor(v[0], v[1], v[2], v[3], v[4], time), 2, List.of(1), 1);
            }
            case "servo" -> {
                double[] v = numbers(given, "push", "drag", "friction");
                yield new Model(new Servo(v[0], v[1], v[2], time), 2, List.of(0), 1);
            }
            default -> {
                double[] v = numbers(given, "cartMass", "mass", "arm", "inertia", "friction");
                yield new Model(new Pendulum(v[0], v[1], v[2], v[3], v[4], time), 4, List.of(0, 2), 1);
            }
        };
    }

    private static double[] numbers(Value given, String... keys) {
        Section section = given.section(keys);
        return Stream.of(keys)
                .mapToDouble(key -> section.get(key).nonNegative())
                .toArray();
    }
}
