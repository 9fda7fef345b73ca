package dev.dualctl.internal.study.everyday;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.study.everyday.Trace.Step;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each trouble really occurs, as seen under the fixed controller. */
class SituationTest {
    private final Tuning tuning = new Tuning();
    private final EverydayPlant plant = EverydayPlant.random(Family.SINGLE, 3);
    private final Loop loop = plant.first();

    private List<Step> steps(Situation situation) {
        return tuning.best(plant, situation).run(plant, situation).steps();
    }

    private List<Integer> stepsWhere(Situation situation, Predicate<Step> test) {
        List<Step> steps = steps(situation);
        return IntStream.range(0, steps.size())
                .filter(t -> test.test(steps.get(t)))
                .boxed()
                .toList();
    }

    private static List<Integer> changes(List<Step> steps, ToDoubleFunction<Step> signal) {
        return IntStream.range(1, steps.size())
                .filter(t -> signal.applyAsDouble(steps.get(t)) != signal.applyAsDouble(steps.get(t - 1)))
                .boxed()
                .toList();
    }

    /** What a step of the input at the start has added to the output by step t. */
    private double response(Situation situation, double from, double by, int t) {
        return outputUnder(situation, from + by, t) - outputUnder(situation, from, t);
    }

    private double outputUnder(Situation situation, double input, int t) {
        return Simulation.run(plant, situation, (step, readings, setpoints) -> new double[] {input})
                .steps()
                .get(t)
                .output();
    }

    @Test
    void aCalmLoopHasNoFaultAndItsGainAndDeadTime() {
        assertThat(steps(Situation.CALM)).allSatisfy(step -> {
            assertThat(step.valve()).isEqualTo(step.input());
            assertThat(step.reading()).isCloseTo(step.output(), within(1.0));
        });
        assertThat(changes(steps(Situation.CALM), Step::setpoint)).containsExactly(400, 800, 1200);
        assertThat(response(Situation.CALM, loop.rest(), 1, loop.delay())).isZero();
        assertThat(response(Situation.CALM, loop.rest(), 1, loop.delay() + 1)).isNotZero();
        assertThat(response(Situation.CALM, loop.rest(), 1, 1499)).isCloseTo(loop.gain(), within(1e-3));
    }

    @Test
    void aRunBeginsColdOrNearTheSetpointOrBeyondIt() {
        double cold = -loop.gain() * loop.rest();
        assertThat(steps(Situation.FROM_COLD).get(0).output()).isCloseTo(cold, within(1e-9));
        assertThat(steps(Situation.DRIFTING).get(0).output() / cold).isBetween(0.0, 0.2);
        assertThat(steps(Situation.BEYOND).get(0).output() / cold).isBetween(-0.7, -0.2);
        assertThat(outputUnder(Situation.DRIFTING, 0, 1499) / cold).isCloseTo(1, within(0.2));
        assertThat(steps(Situation.AWAY_FROM_SAFE)).isEqualTo(steps(Situation.CALM));
    }

    @Test
    void inAnOutageTheValveIsShutWhateverTheInput() {
        assertThat(stepsWhere(Situation.OUTAGE, step -> step.valve() == 0 && step.input() > 0))
                .hasSizeBetween(20, 140);
    }

    @Test
    void aSeizedValveStaysInOnePlace() {
        assertThat(steps(Situation.SEIZED).stream()
                        .filter(step -> step.valve() != step.input())
                        .map(Step::valve)
                        .toList())
                .hasSizeBetween(90, 300)
                .satisfies(
                        positions -> assertThat(positions.stream().distinct()).hasSize(1));
    }

    @Test
    void aStickyValveSeldomMovesAndStaysNearItsInput() {
        List<Step> steps = steps(Situation.STICKY);
        assertThat(changes(steps, Step::valve))
                .hasSizeBetween(3, changes(steps, Step::input).size() / 2);
        assertThat(steps).allSatisfy(step -> assertThat(step.valve()).isCloseTo(step.input(), within(4.0)));
    }

    @Test
    void aSlowValveTakesManyStepsToOpen() {
        List<Step> steps = Simulation.run(plant, Situation.SLOW_VALVE, (t, readings, setpoints) -> new double[] {100})
                .steps();
        assertThat(steps.get(9).valve() - loop.rest()).isBetween(10.0, 30.0);
        assertThat(steps.get(70).valve()).isEqualTo(100);
    }

    @Test
    void errorValuesAndSpikesAreFarFromTheOutput() {
        Predicate<Step> wild = step -> Math.abs(step.reading() - step.output()) > 9;
        assertThat(stepsWhere(Situation.ERROR_VALUE, wild))
                .hasSizeBetween(3, 30)
                .allMatch(t -> t >= 480);
        assertThat(stepsWhere(Situation.EARLY_ERROR_VALUE, wild)).startsWith(5).hasSizeLessThan(4);
        assertThat(stepsWhere(Situation.SPIKES, wild)).hasSizeBetween(5, 30);
    }

    @Test
    void aFrozenReadingStaysForAHundredStepsOrMore() {
        List<Integer> changes = changes(steps(Situation.FROZEN), Step::reading);
        assertThat(IntStream.range(1, changes.size())
                        .map(i -> changes.get(i) - changes.get(i - 1))
                        .max()
                        .orElseThrow())
                .isBetween(100, 301);
    }

    @Test
    void anAnalyserNeverReportsTwiceInARow() {
        List<Integer> changes = changes(steps(Situation.ANALYSER), Step::reading);
        assertThat(changes).hasSizeGreaterThan(50).noneMatch(t -> changes.contains(t + 1));
    }

    @Test
    void aNoisySensorIsFurtherOff() {
        ToDoubleFunction<Step> squared = step -> Math.pow(step.reading() - step.output(), 2);
        double variance =
                steps(Situation.NOISY).stream().mapToDouble(squared).average().orElseThrow();
        assertThat(Math.sqrt(variance) / loop.sensor().noise()).isBetween(4.5, 6.0);
    }

    @Test
    void underForgettingACoarseReadingRestsForThousandsOfSteps() {
        List<Step> steps = steps(Situation.FORGETTING);
        assertThat(steps).hasSize(8000).allMatch(step -> step.reading() % 0.5 == 0);
        assertThat(steps.subList(2000, 8000).stream().map(Step::reading).distinct())
                .hasSizeLessThan(4);
    }

    @Test
    void theGainDiffersBetweenSetpointsOrChangesInTheRun() {
        assertThat(response(Situation.CURVED, loop.rest() + 20, 1, 1499)
                        / response(Situation.CURVED, loop.rest() - 20, 1, 1499))
                .isBetween(4.0, 9.0);
        assertThat(Math.abs(Math.log(response(Situation.NEW_GAIN, loop.rest(), 1, 1499) / loop.gain())))
                .isCloseTo(Math.log(2.5), within(0.01));
    }

    @Test
    void loadsAreAddedToTheCalmOne() {
        assertThat(addedLoad(Situation.DAILY)).anyMatch(load -> load > 7.9).anyMatch(load -> load < -7.9);
        assertThat(addedLoad(Situation.LOAD_STEP).subList(0, 480)).containsOnly(0.0);
        assertThat(addedLoad(Situation.LOAD_STEP).subList(650, 1500)).allMatch(load -> Math.abs(load) >= 5);
    }

    private List<Double> addedLoad(Situation situation) {
        List<Step> calm = steps(Situation.CALM);
        List<Step> loaded = steps(situation);
        return IntStream.range(0, calm.size())
                .mapToObj(t -> loaded.get(t).load() - calm.get(t).load())
                .toList();
    }

    @Test
    void anOverloadSaturatesTheInput() {
        Predicate<Step> saturated = step -> step.input() < 1 || step.input() > 99;
        assertThat(stepsWhere(Situation.OVERLOAD, saturated))
                .hasSizeGreaterThan(stepsWhere(Situation.CALM, saturated).size() + 10);
    }

    @Test
    void theSetpointMovesOftenOrInRamps() {
        assertThat(changes(steps(Situation.MOVING_SETPOINT), Step::setpoint))
                .containsExactly(200, 400, 600, 800, 1000, 1200, 1400);
        assertThat(changes(steps(Situation.RAMPS), Step::setpoint)).hasSizeBetween(300, 750);
        assertThat(steps(Situation.RAMPS).get(799).setpoint())
                .isCloseTo(loop.levels().get(1), within(1e-9));
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void everyControllerMeetsTheSameLoadsAndSpikes(Family family) {
        EverydayPlant any = EverydayPlant.random(family, 3);
        List<Step> first =
                Tuning.candidates(any).get(1).run(any, Situation.SPIKES).steps();
        List<Step> second =
                Tuning.candidates(any).get(4).run(any, Situation.SPIKES).steps();
        assertThat(first).isNotEqualTo(second);
        for (int t = 0; t < first.size(); t++) {
            assertThat(first.get(t).load()).isEqualTo(second.get(t).load());
            assertThat(first.get(t).reading() - first.get(t).output())
                    .isCloseTo(
                            second.get(t).reading() - second.get(t).output(),
                            within(any.first().sensor().resolution() + 1e-9));
        }
    }
}
