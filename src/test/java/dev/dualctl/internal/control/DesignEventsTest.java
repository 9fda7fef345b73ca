package dev.dualctl.internal.control;

import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.LinearPlant;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.update.Design;
import dev.dualctl.internal.update.DesignRequest;
import dev.dualctl.internal.update.DesignSource;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DesignEventsTest {
    private final Deque<DesignRequest> requests = new ArrayDeque<>();
    private final Deque<Design> arrivals = new ArrayDeque<>();
    private final DesignSource byHand = new DesignSource() {
        @Override
        public void request(DesignRequest request) {
            requests.add(request);
        }

        @Override
        public Design finished(long step) {
            return arrivals.poll();
        }
    };

    private DesignRequest nextRequest(Bench bench) {
        for (long t = bench.controller.steps(); requests.isEmpty(); t++) {
            bench.controller.step(bench.sample(t, 0.1, t % 2 == 0 ? 0.1 : -0.1), byHand, null);
        }
        return requests.remove();
    }

    private Action deliver(Bench bench, Design design, double... state) {
        arrivals.add(design);
        return bench.controller.step(bench.sample(bench.controller.steps(), state), byHand, null);
    }

    @Test
    void aColdStartProbesModestlyAndSaysSo() {
        Bench bench = new Bench(Bench.blank(2, 1)).run(500);
        assertThat(bench.noticeKinds().get(0)).isEqualTo("cold-start");
        assertThat(bench.inputs.subList(1, 6)).allMatch(u -> Math.abs(u[0]) >= 0.1 && Math.abs(u[0]) < 1);
        assertThat(bench.costRatio(Bench.PAPER)).isLessThan(1.2);
    }

    @Test
    void aColdStartsProbeDoesNotFeedOnItsOwnEffect() {
        LinearModel sensitive = new LinearModel(new LinearSystem(matrix("0.5"), matrix("1000")), matrix("0"));
        assertThat(new Bench(Bench.blank(1, 1)).run(sensitive, 50).inputs).allMatch(u -> Math.abs(u[0]) < 0.11);
    }

    @Test
    void aPriorGivesFeedbackFromTheFirstStep() {
        Bench bench = new Bench(Bench.blank(2, 1)
                .noise(Bench.NOISE)
                .prior(new Settings.Prior(
                        Bench.PAPER, Optional.empty(), Matrix.identity(3).times(1e8))));
        assertThat(bench.send(0, 1, 0).input[0]).isCloseTo(-0.683137, within(1e-3));
    }

    @Test
    void aFailedDesignKeepsTheFeedbackRaisesAFaultAndIsRetried() {
        Bench bench = new Bench(Bench.paper()).run(300);
        Matrix gain = bench.gain();
        Action action = deliver(bench, nextRequest(bench).failed("it hung"), 0.3, 0);
        assertThat(action.input[0] - action.probe[0]).isCloseTo(-0.3 * gain.get(0, 0), within(1e-12));
        assertThat(bench.notices)
                .anyMatch(notice ->
                        notice.level() == Notice.Level.FAULT && notice.message().contains("it hung"));
        long failedAt = bench.controller.steps();
        assertThat(nextRequest(bench).step()).isLessThan(failedAt + 3);
    }

    @Test
    void aPlannerThatThrowsLeavesTheEstimatesOwnRegulator() {
        Bench bench = new Bench(Bench.paper()).run(20);
        Design design = nextRequest(bench).solve(iterations -> {
            throw new IllegalStateException("broken");
        });
        assertThat(design.outcome()).isEqualTo(Design.Outcome.FAILED);
        assertThat(design.law().orElseThrow().steadyGain().isZero()).isFalse();
    }

    @Test
    void aRequestThatThrowsDoesNotStopTheDesigns() {
        List<String> failures = new ArrayList<>();
        List<Design> designs = new ArrayList<>();
        Controller controller = new Controller(Bench.paper().build(), new ControlListener() {
            @Override
            public void design(Design design, long step) {
                designs.add(design);
            }

            @Override
            public void stageFailed(String stage, RuntimeException cause) {
                failures.add(stage);
            }
        });
        Plant plant = new LinearPlant(new LinearModel(Bench.PAPER, Bench.NOISE), Matrix.zeros(2, 1), 1);
        Sample sample = controller.newSample();
        while (failures.isEmpty()) {
            plant.measure(sample.reset(controller.steps()));
            plant.step(controller.step(
                            sample,
                            request -> {
                                throw new IllegalStateException("broken");
                            },
                            null)
                    .input);
        }
        int before = designs.size();
        ClosedLoop.run(controller, plant, 50);
        assertThat(designs).hasSizeGreaterThan(before);
    }

    @Test
    void aLateDesignLosesItsProbingIfTheStateHasRunAway() {
        Bench bench = new Bench(Bench.paper().realTime(true)).run(20);
        Design design = nextRequest(bench).solve(iterations -> false);
        assertThat(design.law().orElseThrow().policy().segments().get(0).probe().isZero())
                .isFalse();
        // One such reading alone would be passed over.
        bench.controller.step(bench.sample(bench.controller.steps(), 60, 0), byHand, null);
        assertThat(deliver(bench, design, 100, 0).probe).containsExactly(0);
        assertThat(bench.designs.get(bench.designs.size() - 1).outcome()).isEqualTo(Design.Outcome.STALE);
    }

    @Test
    void anEstimateThatCannotBeStabilisedKeepsTheLastGainAndProbes() {
        LinearSystem deaf = new LinearSystem(Bench.PAPER.a(), Matrix.zeros(2, 1));
        Bench bench = new Bench(Bench.paper()
                .start(new Settings.Start(Bench.START.gain(), 1, matrix("0")))
                .prior(new Settings.Prior(deaf, Optional.empty(), Matrix.identity(3))));
        bench.send(0, 0, 0);
        Action action = bench.send(1, 1, 0);
        assertThat(bench.noticeKinds()).containsExactly("unstabilisable");
        assertThat(action.probe[0]).isNotZero();
        assertThat(action.input[0] - action.probe[0]).isCloseTo(-0.5, within(1e-12));
    }

    @Test
    void aStartGainIsKeptWhileTooLittleIsKnownToDoBetter() {
        PlantFile quadrotor = PlantFile.read(Path.of("simulators", "quadrotor.yaml"));
        Matrix startGain = quadrotor.startGain().orElseThrow();
        Bench bench = new Bench(Bench.blank(12, 4)
                .cost(quadrotor.cost().orElseThrow())
                .start(new Settings.Start(startGain, 20, Matrix.identity(4).times(1e-4))));
        assertThat(bench.run(quadrotor.model(), 30).gain()).isEqualTo(startGain);
        assertThat(bench.run(quadrotor.model(), 600).costRatio(quadrotor.model().system()))
                .isLessThan(1.5);
    }

    @Test
    void aStartGainThatHasFailedIsNotTakenUpAgain() {
        Matrix weak = matrix("0.05 0.3");
        Bench bench = new Bench(Bench.paper().start(new Settings.Start(weak, 20, matrix("0.09")))).run(3000);
        assertThat(bench.designs)
                .filteredOn(design -> design.requestedAt() > 40)
                .noneMatch(design -> design.law().orElseThrow().steadyGain().equals(weak));
    }

    @Test
    void aStartGainThatOnlyTheLimitsKeepBoundedIsOutgrown() {
        LinearModel tank = new LinearModel(new LinearSystem(matrix("0.95"), matrix("0.5")), matrix("0.0004"));
        Bench bench = new Bench(Bench.blank(1, 1)
                .start(new Settings.Start(matrix("5"), 20, matrix("0.01")))
                .limits(Bench.inputLimits(1, -1, 1, 2)));
        assertThat(bench.run(tank, 500).costRatio(tank.system())).isLessThan(1.05);
    }

    @Test
    void theLongestHorizonAndAStateThatCostsNothingAreOrdinary() {
        Bench endless = new Bench(Bench.paper().horizon(Long.MAX_VALUE)).run(60);
        Bench idle = new Bench(Bench.blank(1, 1)
                        .cost(new Cost(matrix("0"), matrix("1")))
                        .start(new Settings.Start(matrix("0.2"), 20, matrix("1"))))
                .run(new LinearModel(new LinearSystem(matrix("0.5"), matrix("1")), matrix("1")), 300);
        assertThat(endless.noticeKinds()).isEmpty();
        assertThat(idle.noticeKinds()).isEmpty();
        assertThat(idle.inputs.get(299)[0]).isCloseTo(0, within(1e-3));
    }

    @Test
    void anIdentificationBudgetThatTheNoiseAloneExceedsRaisesAnAlarm() {
        Strategy identify = new Strategy.Identify(Strategy.Excitation.OPTIMAL, 100, 1, Matrix.identity(3), false);
        Bench bench = new Bench(Bench.paper().strategy(identify)).run(500);
        assertThat(bench.noticeKinds()).containsOnlyOnce("budget");
        assertThat(bench.costRatio(Bench.PAPER)).isLessThan(2);
    }

    @Test
    void aStartGainThatDoesNotStabiliseIsOutgrown() {
        Bench bench =
                new Bench(Bench.paper().start(new Settings.Start(matrix("0.01 0.01"), 10, matrix("0.09")))).run(2000);
        assertThat(bench.costRatio(Bench.PAPER)).isLessThan(1.1);
    }
}
