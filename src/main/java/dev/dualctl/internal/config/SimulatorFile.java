package dev.dualctl.internal.config;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sim.CartPole;
import dev.dualctl.internal.sim.HeaterBoard;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.sim.rig.RigPlant;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/**
 * Any plant that can be simulated: a {@linkplain PlantFile linear one} or the nonlinear one that {@code kind} names, or
 * {@linkplain RigFile one with outputs}.
 *
 * @param steps the length of its scenario, if it has one
 */
public record SimulatorFile(List<String> states, List<String> inputs, LongFunction<Plant> bySeed, OptionalLong steps) {
    private SimulatorFile(List<String> states, List<String> inputs, LongFunction<Plant> bySeed) {
        this(states, inputs, bySeed, OptionalLong.empty());
    }

    public static SimulatorFile read(Path file) {
        Value root = Yaml.read(file);
        if (RigFile.describes(root.entries())) {
            RigFile read = RigFile.of(root, root.entries());
            return new SimulatorFile(
                    read.outputs(),
                    read.inputs(),
                    seed -> new RigPlant(read.rig(), seed),
                    read.rig().schedule().steps());
        }
        Value kind = root.entries().get("kind");
        if (kind == null) {
            PlantFile linear = PlantFile.of(root);
            return new SimulatorFile(linear.states(), linear.inputs(), linear::plant);
        }
        List<String> kinds = Stream.concat(Stream.of("cart-pole", "heater-board"), NonlinearRigKeys.KINDS.stream())
                .toList();
        return kind.oneOf(kinds).equals("cart-pole") ? cartPole(root) : heaterBoard(root);
    }

    public Plant plant(long seed) {
        return bySeed.apply(seed);
    }

    private static SimulatorFile cartPole(Value root) {
        Section file = root.section("kind", "cartMass", "poleMass", "poleLength", "sampleTime", "noise", "x0");
        CartPole.Parameters rig = new CartPole.Parameters(
                file.get("cartMass").positive(),
                file.get("poleMass").positive(),
                file.get("poleLength").positive(),
                seconds(file.get("sampleTime")),
                file.find("noise").map(v -> v.semidefinite(4)).orElse(Matrix.zeros(4, 4)),
                file.find("x0").map(v -> v.vector(4)).orElse(Matrix.zeros(4, 1)));
        return new SimulatorFile(CartPole.STATES, CartPole.INPUTS, seed -> new CartPole(rig, seed));
    }

    private static SimulatorFile heaterBoard(Value root) {
        Section file = root.section("kind", "ambient", "power", "sensorLag", "sensorNoise", "resolution", "sampleTime");
        HeaterBoard.Parameters board = new HeaterBoard.Parameters(
                file.get("ambient").number(),
                file.get("power").vector(2),
                seconds(file.get("sensorLag")),
                file.find("sensorNoise").map(Value::nonNegative).orElse(0.0),
                file.find("resolution").map(Value::nonNegative).orElse(0.0),
                seconds(file.get("sampleTime")));
        return new SimulatorFile(HeaterBoard.STATES, HeaterBoard.INPUTS, seed -> new HeaterBoard(board, seed));
    }

    /** The bounds keep the number of integration steps in a sample within reason. */
    private static double seconds(Value value) {
        if (value.seconds() < 1e-4 || value.seconds() > 600) {
            throw value.expected("a time from 100us to 10min");
        }
        return value.seconds();
    }
}
