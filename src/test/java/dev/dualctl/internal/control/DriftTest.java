package dev.dualctl.internal.control;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.LinearPlant;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.update.Design;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DriftTest {
    /** Under forgetting, feedback hides much of B, and one run in ten or twelve takes longer. */
    @ParameterizedTest
    @CsvSource({"1, 10, 0", "0.999, 100, 15"})
    void recoversWithin500StepsWhenBHalves(double forgetting, int seeds, int slowRuns) {
        LinearSystem halved = new LinearSystem(Bench.PAPER.a(), Bench.PAPER.b().times(0.5));
        List<Double> ratios = new ArrayList<>();
        for (int seed = 1; seed <= seeds; seed++) {
            Bench bench = new Bench(Bench.paper().seed(seed).forgetting(forgetting)).run(2500);
            assertThat(bench.costRatio(halved)).isGreaterThan(1.1);
            ratios.add(bench.run(new LinearModel(halved, Bench.NOISE), 500).costRatio(halved));
        }
        assertThat(ratios)
                .allMatch(ratio -> ratio < 2)
                .filteredOn(ratio -> ratio >= 1.1)
                .hasSizeLessThanOrEqualTo(slowRuns);
    }

    @Test
    void recoversWhenTheActuatorIsReversed() {
        LinearSystem reversed =
                new LinearSystem(Bench.PAPER.a(), Bench.PAPER.b().times(-1));
        for (int seed = 1; seed <= 30; seed++) {
            Bench bench =
                    new Bench(Bench.paper().seed(seed)).run(1000).run(new LinearModel(reversed, Bench.NOISE), 200);
            assertThat(bench.noticeKinds()).contains("contradiction");
            assertThat(bench.costRatio(reversed)).as("seed %d", seed).isLessThan(1.1);
            // The state grows nearly threefold in each step until the change is learnt.
            assertThat(bench.states).as("seed %d", seed).allMatch(x -> Math.abs(x[0]) < 3000);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.999})
    void learnsAfterAMillionStepsOfZeros(double forgetting) {
        Settings settings = Bench.paper().forgetting(forgetting).build();
        List<Design> designs = new ArrayList<>();
        Controller controller = new Controller(settings, new ControlListener() {
            @Override
            public void design(Design design, long step) {
                designs.add(design);
            }
        });
        Sample zero = controller.newSample();
        double largest = 0;
        for (int t = 0; t < 1_000_000; t++) {
            largest = Math.max(largest, Math.abs(controller.step(zero.reset(t)).input[0]));
        }
        assertThat(largest).isLessThan(10);

        Plant plant = new LinearPlant(new LinearModel(Bench.PAPER, Bench.NOISE), Matrix.zeros(2, 1), 1);
        for (int t = 0; t < 2000; t++) {
            ClosedLoop.run(controller, plant, 1);
            assertThat(Math.abs(plant.state()[0])).isLessThan(20);
        }
        assertThat(designs).noneMatch(design -> design.outcome() == Design.Outcome.FAILED);
        Matrix gain = designs.get(designs.size() - 1).law().orElseThrow().steadyGain();
        assertClose(gain, Lqr.solve(Bench.PAPER, settings.cost()).orElseThrow().gain(), 0.2);
    }

    @ParameterizedTest
    @CsvSource({"10, 1", "2000, 2", "2000, 300"})
    void aSensorThatReportsNonsenseForAWhileDoesNotSpoilTheModel(int from, int steps) {
        LinearModel tank = new LinearModel(new LinearSystem(matrix("0.95"), matrix("0.5")), matrix("0.01"));
        Bench bench = new Bench(Bench.blank(1, 1)
                .start(new Settings.Start(matrix("0.2"), 20, matrix("0.01")))
                .limits(Bench.inputLimits(1, -1, 1, 2)));
        Plant plant = new LinearPlant(tank, matrix("0"), 1);
        for (int t = 0; t < 3000; t++) {
            plant.step(bench.send(t, t >= from && t < from + steps ? -999 : plant.state()[0]).input);
        }
        assertThat(bench.noticeKinds()).contains("jump");
        assertThat(bench.costRatio(tank.system())).isLessThan(1.05);
    }

    @Test
    void aNoiseThatIsGivenTooSmallIsOverruledAndSaidToBe() {
        Bench bench = new Bench(Bench.paper().noise(Bench.NOISE.times(0.001))).run(3000);
        assertThat(bench.noticeKinds()).contains("noise");
        assertThat(bench.designs).hasSizeLessThan(100);
        assertThat(bench.costRatio(Bench.PAPER)).isLessThan(1.1);
    }
}
