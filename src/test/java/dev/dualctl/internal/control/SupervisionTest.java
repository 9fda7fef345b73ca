package dev.dualctl.internal.control;

import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.LinearPlant;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.update.Design;
import dev.dualctl.internal.update.DesignRequest;
import dev.dualctl.internal.update.DesignSource;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SupervisionTest {
    /** The CTMS pendulum, with two encoders whose readings the client differences, and a prior that is 30 % off. */
    @ParameterizedTest
    @CsvSource({"4096, 0.01", "2048, 0.01", "16384, 0.01", "4096, 0.005"})
    void aPendulumWithDifferencedRatesCostsLittleMoreThanUnderItsPriorsRegulator(int counts, double period) {
        for (int seed = 1; seed <= Integer.getInteger("pendulumRuns", 4); seed++) {
            Bench bench = pendulumController(seed, period);
            Matrix gain = Lqr.solve(bench.settings.prior().orElseThrow().system(), bench.settings.cost())
                    .orElseThrow()
                    .gain();
            double fixed = pendulumCost(
                    seed, counts, period, x -> -gain.dot(Matrix.column(x).transpose()));
            assertThat(pendulumCost(seed, counts, period, bench::control) / fixed)
                    .as("seed %d", seed)
                    .isLessThan(1.25);
        }
    }

    static Bench pendulumController(int seed, double period) {
        return Bench.of("""
                {states: 4, inputs: 1, seed: %d, cost: {Q: [100, 0, 400, 0], R: 0.25}, limits: {input: {min: -10, max: 10}},
                 prior: {information: [0.01, 0.25, 0.0025, 1, 4],
                         continuous: {A: "[0 1 0 0; 0 0 1.87 0; 0 0 0 1; 0 0 21.8 0]", B: "[0; 2.36; 0; 5.91]", sampleTime: %ss}}}
                """, seed, period);
    }

    static double pendulumCost(int seed, int counts, double period, ToDoubleFunction<double[]> controller) {
        Random random = new Random(seed);
        double[] x = {0, 0, 0.05, 0};
        double[] read = new double[4];
        double cost = 0;
        for (int t = 0; t < 3000 && Math.abs(x[2]) < 1; t++) {
            double position = 2.3e-5 * Math.rint(x[0] / 2.3e-5);
            double angle = 2 * Math.PI / counts * Math.rint(x[2] * counts / (2 * Math.PI));
            read = t == 0
                    ? new double[] {position, 0, angle, 0}
                    : new double[] {position, (position - read[0]) / period, angle, (angle - read[2]) / period};
            double input = Math.max(-10, Math.min(10, controller.applyAsDouble(read)));
            double load = t >= 1500 && t < 2550 ? 0.3 : 0;
            cost += 100 * x[0] * x[0] + 400 * x[2] * x[2] + 0.25 * (input + load) * (input + load);
            double push = input + load + 0.05 * random.nextGaussian();
            for (int k = 0; k < 20; k++) {
                double force = push - 0.1 * x[1] - 0.06 * x[3] * x[3] * Math.sin(x[2]);
                double torque = 0.588 * Math.sin(x[2]);
                double link = 0.06 * Math.cos(x[2]);
                double h = period / 20;
                x[1] += h * (0.024 * force + link * torque) / (0.7 * 0.024 - link * link);
                x[3] += h * (link * force + 0.7 * torque) / (0.7 * 0.024 - link * link);
                x[0] += h * x[1];
                x[2] += h * x[3];
            }
        }
        return Math.abs(x[2]) < 1 ? cost : Double.POSITIVE_INFINITY;
    }

    @ParameterizedTest
    @CsvSource({"0.5, 5", "2, 5", "5, 5", "50, 25"})
    void aStateThatStepsOnceAndStaysDoesNotStopTheLearning(double size, double usualPeak) {
        // The state grows by half in each step, so one step more before the reversal is noticed shows in the peak.
        double[] peaks = IntStream.rangeClosed(1, 11)
                .mapToDouble(seed -> peakOfStepAndHold(seed, size, stepAndHoldController(seed)))
                .sorted()
                .toArray();
        assertThat(peaks[5]).isLessThan(usualPeak);
        assertThat(peaks[10]).isLessThan(1.5 * usualPeak);
    }

    static Bench stepAndHoldController(int seed) {
        return Bench.of(
                "{states: 2, inputs: 1, seed: %d, cost: {Q: [1, 0], R: 1}, start: {gain: [[0.5, 0]], steps: 20, probe: 0.09}}",
                seed);
    }

    /** The second state steps at 1000, and the input's sign reverses at 3000. */
    static double peakOfStepAndHold(int seed, double size, Bench bench) {
        Random random = new Random(seed);
        double x = 0;
        double load = 0;
        double peak = 0;
        for (int t = 0; t < 4000; t++) {
            load = t >= 1000 ? size : load + (t % 100 == 99 ? (random.nextBoolean() ? 0.01 : -0.01) : 0);
            x = 0.9 * x + (t < 3000 ? 1 : -1) * bench.control(x, load) + 0.02 * load + 0.1 * random.nextGaussian();
            peak = Math.max(peak, Math.abs(x));
        }
        return peak;
    }

    /** A design that arrives with the sign of its gain reversed, as no model would give it. */
    @Test
    void aLawThatDoesWorseIsTakenBackWithinAFewStepsWithoutADesign() {
        for (int seed = 1; seed <= 10; seed++) {
            Bench bench = new Bench(Bench.paper().seed(seed).realTime(true)).run(500);
            bench.reversions.clear();
            bench.notices.clear();
            Plant plant = new LinearPlant(new LinearModel(Bench.PAPER, Bench.NOISE), Matrix.zeros(2, 1), seed);
            long sabotaged = sabotageNextDesign(bench, plant);
            Matrix good = bench.designs
                    .get(bench.designs.size() - 2)
                    .law()
                    .orElseThrow()
                    .steadyGain();
            int designs = bench.designs.size();
            while (bench.reversions.isEmpty() && bench.controller.steps() < sabotaged + 100) {
                Sample sample = bench.sample(bench.controller.steps(), plant.state());
                plant.step(bench.controller.step(sample, request -> {}, null).input);
            }
            assertThat(bench.designs).hasSize(designs);
            assertThat(bench.reversions).singleElement().satisfies(law -> {
                // Under the proven law the first state has a deviation of 0.6.
                assertThat(bench.states.subList((int) sabotaged, (int) law.origin()))
                        .filteredOn(x -> Math.abs(x[0]) > 3)
                        .hasSizeLessThanOrEqualTo(3);
                assertThat(law.steadyGain()).isEqualTo(good);
            });
            assertThat(bench.alarms()).contains("reverted");
        }
    }

    private static long sabotageNextDesign(Bench bench, Plant plant) {
        Deque<Design> made = new ArrayDeque<>();
        DesignSource saboteur = new DesignSource() {
            @Override
            public void request(DesignRequest request) {
                Design design = request.solve(iterations -> false);
                Optional<ControlLaw> reversed = design.law()
                        .map(law -> law.with(
                                law.origin(),
                                Policy.of(
                                        Policy.Segment.quiet(1, law.steadyGain().times(-1))),
                                law.periodic()));
                made.add(new Design(
                        design.requestedAt(), design.cause(), design.outcome(), design.estimate(), reversed, 0, 0, ""));
            }

            @Override
            public Design awaited() {
                return made.poll();
            }
        };
        for (int before = bench.designs.size(); bench.designs.size() == before; ) {
            Sample sample = bench.sample(bench.controller.steps(), plant.state());
            sample.interrupted = true;
            plant.step(bench.controller.step(sample, saboteur, null).input);
        }
        return bench.controller.steps() - 1;
    }

    /** The prior's B is nearly singular, so its regulator has gains of 200 and multiplies the state by as much. */
    @Test
    void aPriorsRegulatorThatThrowsThePlantIsLeftAtOnce() {
        for (int seed = 1; seed <= 10; seed++) {
            Bench bench = Bench.of("""
                    {states: 2, inputs: 2, seed: %d, cost: {Q: 1, R: 0.000001}, noise: 1,
                     prior: {A: [[1, 0.1], [0, 1]], B: [[1, 0], [0, 0.005]], information: 100}}
                    """, seed);
            Matrix identity = Matrix.identity(2);
            bench.run(new LinearModel(new LinearSystem(matrix("1 0.1; 0 1"), identity), identity), 50);
            assertThat(bench.states).as("seed %d", seed).allMatch(x -> Math.abs(x[1]) < 1000);
            assertThat(bench.states.subList(40, 50)).as("seed %d", seed).allMatch(x -> Math.abs(x[1]) < 5);
        }
    }

    /** No reply is late until the design is done, so the law must be ready for a stall that it has not seen. */
    @Test
    void inRealTimeAStallThrowsTheQuadrotorNoFurtherThanUnderItsStartGain() {
        Settings settings =
                ControllerFile.read(Path.of("config/quadrotor-1khz.yaml")).settings();
        PlantFile quadrotor = PlantFile.read(Path.of("simulators/quadrotor.yaml"));
        LinearSystem system = quadrotor.model().system();
        Bench bench = new Bench(settings.toBuilder()).run(quadrotor.model(), 600);
        Matrix optimal = Lqr.solve(system, settings.cost()).orElseThrow().gain();
        double underStartGain =
                stateAfterStall(system, settings.start().orElseThrow().gain());
        assertThat(stateAfterStall(system, optimal)).isGreaterThan(1.5 * underStartGain);
        assertThat(stateAfterStall(system, bench.gain())).isLessThan(1.25 * underStartGain);
        assertThat(bench.costRatio(system)).isLessThan(1.4);
    }

    /** The root mean square size of the state after one input has been held for ten steps, under unit noise. */
    private static double stateAfterStall(LinearSystem system, Matrix gain) {
        Matrix identity = Matrix.identity(system.states());
        Matrix reached = identity;
        for (int step = 0; step < 10; step++) {
            reached = system.a().times(reached).minus(system.b().times(gain));
        }
        return Math.sqrt(reached.sandwich(
                        Lyapunov.of(system.closedLoop(gain)).orElseThrow().covariance(identity))
                .trace());
    }

    @Test
    void aClientThatFallsOneReplyBehindIsHeldByTheStartGainAndAlarmed() {
        for (int seed = 1; seed <= 10; seed++) {
            Bench bench = replyBehindController(seed);
            assertThat(peakOfReplyBehind(seed, bench)).as("seed %d", seed).isLessThan(100);
            assertThat(bench.alarms()).as("seed %d", seed).isNotEmpty();
            assertThat(bench.states.subList(500, 600)).as("seed %d", seed).allMatch(x -> Math.abs(x[0]) < 1);
        }
    }

    static Bench replyBehindController(int seed) {
        return Bench.of("{states: 2, inputs: 1, seed: %d, cost: {Q: 1, R: 0.1}, start: {gain: [[0.6, 0.6]]}}", seed);
    }

    static double peakOfReplyBehind(int seed, Bench bench) {
        Random random = new Random(seed);
        Deque<Double> unread = new ArrayDeque<>();
        double[] x = new double[2];
        double peak = 0;
        for (int t = 0; t < 600; t++) {
            unread.add(bench.control(x));
            x[0] = 1.05 * x[0] + 0.3 * x[1] + 0.05 * random.nextGaussian();
            x[1] = 0.95 * x[1] + (t == 200 ? 0 : unread.remove()) + 0.05 * random.nextGaussian();
            peak = Math.max(peak, Math.max(Math.abs(x[0]), Math.abs(x[1])));
        }
        return peak;
    }

    /** Dry friction hides the input's effect at rest, and the speed is the difference of an encoder's readings. */
    @Test
    void aJointThatMovesAfterARestCostsLittleMoreThanUnderItsPriorsRegulator() {
        for (int seed = 1; seed <= 10; seed++) {
            Bench bench = Bench.of("""
                    {states: 2, inputs: 1, seed: %d, setpoint: 0, cost: {stateTolerance: [0.02, 0.5], inputTolerance: 15},
                     limits: {input: {min: -150, max: 150}}, prior: {A: [[1, 0.01], [0, 0.99]], B: [[0.00007], [0.0125]], error: 0.3}}
                    """, seed);
            Matrix gain = Lqr.solve(bench.settings.prior().orElseThrow().system(), bench.settings.cost())
                    .orElseThrow()
                    .gain();
            double fixed = jointCost(
                    seed,
                    bench,
                    frame -> gain.dot(Matrix.column(frame.setpoint[0] - frame.state[0], -frame.state[1])
                            .transpose()));
            assertThat(jointCost(seed, bench, frame -> bench.controller.step(frame).input[0]) / fixed)
                    .as("seed %d", seed)
                    .isLessThan(1.3);
        }
    }

    private static double jointCost(int seed, Bench bench, ToDoubleFunction<Sample> controller) {
        Random random = new Random(seed);
        double count = 2 * Math.PI / 16384;
        double angle = 0;
        double speed = 0;
        double read = 0;
        double cost = 0;
        for (int t = 0; t < 400; t++) {
            double before = read;
            read = count * Math.rint(angle / count);
            Sample frame = bench.sample(t, read, (read - before) / 0.01);
            frame.hasSetpoint = true;
            frame.setpoint[0] = t < 200 ? 0 : 0.3;
            double torque = Math.max(-150, Math.min(150, controller.applyAsDouble(frame)));
            cost += bench.settings.cost().at(new double[] {angle - frame.setpoint[0], speed}, new double[] {torque});
            double push = torque + random.nextGaussian();
            for (int k = 0; k < 10; k++) {
                speed += 0.001 * (push - speed - 3 * Math.tanh(speed / 0.01));
                angle += 0.001 * speed;
            }
        }
        return cost;
    }
}
