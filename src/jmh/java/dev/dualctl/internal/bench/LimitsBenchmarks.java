package dev.dualctl.internal.bench;

import dev.dualctl.internal.actuate.QuadraticProgram;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.SimulatorFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.RandomProgram;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ojalgo.optimisation.convex.ConvexSolver;

/**
 * What planning for limits costs: the solver beside ojAlgo on the same problems, and a step with no limit near beside one
 * that only clips. Each figure is the best of several rounds, taken in turns.
 */
public final class LimitsBenchmarks {
    private static final int ROUNDS = 7;
    private static final int PROBLEMS = 40;
    private static final int STEPS = 20_000;

    private LimitsBenchmarks() {}

    public static void main(String[] args) {
        System.setProperty("shut.up.ojAlgo", "true");
        System.out.printf("%-34s%12s%12s%8s%n", "solver", "ours, µs", "ojAlgo, µs", "ratio");
        solver(9, 17);
        solver(9, 34);
        solver(18, 68);
        System.out.printf("%n%-34s%12s%12s%8s%n", "step", "planned, µs", "clipped, µs", "ratio");
        step("quadrotor", "config/quadrotor-1khz.yaml", "simulators/quadrotor.yaml");
        step("wood-berry", "config/wood-berry.yaml", "simulators/wood-berry.yaml");
        step("servo", "config/servo.yaml", "simulators/servo.yaml");
    }

    /** ojAlgo's problems are posed beforehand, like ours, so only building and solving count. */
    private static void solver(int variables, int rows) {
        List<RandomProgram> problems = IntStream.range(0, PROBLEMS)
                .mapToObj(seed -> RandomProgram.of(seed, variables, rows, false))
                .toList();
        List<QuadraticProgram> ours = problems.stream().map(RandomProgram::ours).toList();
        List<ConvexSolver.Builder> theirs =
                problems.stream().map(RandomProgram::ojAlgo).toList();
        double[] x = new double[variables];
        compare(
                variables + " variables, " + rows + " rows",
                PROBLEMS,
                () -> IntStream.range(0, PROBLEMS)
                        .forEach(i -> ours.get(i)
                                .solve(problems.get(i).lower(), problems.get(i).upper(), x)),
                () -> theirs.forEach(builder -> builder.build().solve()));
    }

    private static void step(String name, String config, String plant) {
        Settings given = ControllerFile.read(Path.of(config)).settings();
        Limits limits = given.limits();
        Matrix far = Matrix.of(given.inputCount(), 1, (i, j) -> 1000);
        Settings settings = given.toBuilder()
                .realTime(false)
                .horizon(Long.MAX_VALUE)
                .limits(new Limits(
                        far.times(-1),
                        far,
                        limits.inputRate(),
                        limits.stateMin(),
                        limits.stateMax(),
                        limits.safeInput(),
                        limits.fallback()))
                .build();
        Stepper planned = new Stepper(settings, plant);
        Stepper clipped = new Stepper(
                settings.toBuilder().without(Set.of(Ingredient.PLANNED_LIMITS)).build(), plant);
        double first = Double.POSITIVE_INFINITY;
        double second = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            first = Math.min(first, planned.medianMicros());
            second = Math.min(second, clipped.medianMicros());
        }
        System.out.printf("%-34s%12.2f%12.2f%8.2f%n", name, first, second, first / second);
    }

    private static void compare(String name, int count, Runnable ours, Runnable theirs) {
        double first = Double.POSITIVE_INFINITY;
        double second = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            for (int repeat = 0; repeat < 20; repeat++) {
                first = Math.min(first, micros(ours) / count);
            }
            second = Math.min(second, micros(theirs) / count);
        }
        System.out.printf("%-34s%12.1f%12.0f%8.0f%n", name, first, second, second / first);
    }

    private static double micros(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e3;
    }

    /** Times the controller's steps alone. The median leaves out the designs. */
    private static final class Stepper {
        private final Controller controller;
        private final Plant plant;
        private final Sample sample;

        Stepper(Settings settings, String file) {
            controller = new Controller(settings, ControlListener.NONE);
            plant = SimulatorFile.read(Path.of(file)).plant(1);
            sample = controller.newSample();
        }

        double medianMicros() {
            long[] nanos = new long[STEPS];
            for (int step = 0; step < STEPS; step++) {
                plant.measure(sample.reset(controller.steps()));
                long start = System.nanoTime();
                double[] input = controller.step(sample).input;
                nanos[step] = System.nanoTime() - start;
                plant.step(input);
            }
            Arrays.sort(nanos);
            return nanos[STEPS / 2] / 1e3;
        }
    }
}
