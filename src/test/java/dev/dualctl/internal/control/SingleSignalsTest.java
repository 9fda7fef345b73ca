package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One reading that is missing, one input in manual, and one output off control. */
class SingleSignalsTest {
    private static Mixer learnt(String gains, String measured, String keys) {
        Bench bench = Bench.of(
                "{%ss: [left, right], inputs: [a, b], setpoint: 50, cost: {%1$sTolerance: 0.5, inputTolerance: 5}, limits: {input: {min: 0, max: 100, safe: 50}}%s}",
                measured, keys);
        return new Mixer(gains, bench)
                .run(100, 50, 50)
                .run(100, 54, 50)
                .run(100, 54, 46)
                .run(100, 60, 56);
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "output"})
    void theOtherLoopGoesOnWhileASensorIsMissingAndItComesBackWithoutABump(String measured) {
        Mixer plant = learnt("1 0; 0 1", measured, ", maxMissing: 200");
        plant.edit = sample -> sample.state[0] = Double.NaN;
        plant.load[1] = 5;
        plant.run(150).assertHolds(1, 56, 0.25, 80);
        assertThat(plant.messages("sensor-fault")).singleElement().asString().contains("left");
        plant.edit = sample -> {};
        plant.run(50).assertHolds(0, 60, 0.5, 200);
        assertThat(plant.input(0, 50).getMax() - plant.input(0, 50).getMin()).isLessThan(3);
        assertThat(plant.refusals).isEmpty();
        assertThat(plant.bench.noticeKinds()).contains("sensor-recovered");
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "output"})
    void aMissingSignalFollowsItsSetpointByTheModel(String measured) {
        Mixer plant = learnt("0.8 0.2; 0.3 0.7", measured, ", maxMissing: 200");
        plant.edit = sample -> sample.state[0] = Double.NaN;
        plant.run(60, 60, 52).assertHolds(0, 60, 1, 30);
        plant.assertHolds(1, 52, 0.25, 30);
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "output"})
    void beyondMaxMissingTheFrameIsRefusedAndTheInputsGoToSafe(String measured) {
        Mixer plant = learnt("1 0; 0 1", measured, ", maxMissing: [20, 0]");
        plant.edit = sample -> sample.state[0] = Double.NaN;
        plant.run(30);
        assertThat(plant.refusals)
                .hasSize(10)
                .allMatch(reason -> reason.contains("left") && reason.contains("maxMissing=20"));
        assertThat(plant.applied.get(429)).containsExactly(50, 50);
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "output"})
    void anAnalyserThatReportsEveryTenthStepIsLearntFromAColdStart(String measured) {
        Mixer plant = new Mixer(
                "0.8 0.2; 0.3 0.7",
                Bench.of(
                        "{%ss: [left, right], inputs: [a, b], setpoint: 50, cost: {%1$sTolerance: 0.5, inputTolerance: 5}, limits: {input: {min: 0, max: 100, safe: 50}}, maxMissing: [15, 0]}",
                        measured));
        plant.edit = sample -> sample.state[0] = sample.t % 10 == 0 ? sample.state[0] : Double.NaN;
        plant.run(200, 50, 50).run(200, 54, 50).run(200, 54, 48).run(300, 58, 54);
        plant.assertHolds(0, 58, 0.5, 100);
        plant.assertHolds(1, 54, 0.5, 100);
        plant.assertHolds(0, 56, 8, 500);
        assertThat(plant.refusals).isEmpty();
        assertThat(plant.messages("sensor-fault")).hasSizeLessThan(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "output"})
    void anotherInputMakesUpForOneInManualWhichComesBackWithoutABump(String measured) {
        Mixer tank = new Mixer(
                        "0.5 0.5",
                        Bench.of(
                                "{%ss: [level], inputs: [a, b], setpoint: 50, cost: {%1$sTolerance: 0.5, inputTolerance: 5}, limits: {input: {min: 0, max: 100, safe: 50}}}",
                                measured))
                .run(100, 50)
                .run(100, 53)
                .run(100, 50);
        tank.manual[0] = tank.last(0);
        tank.run(30).assertHolds(0, 50, 0.25, 30);
        tank.manual[0] = 30;
        tank.run(150).assertHolds(0, 50, 0.25, 80);
        assertThat(tank.bench.inputs.get(479)[0]).isEqualTo(30);
        tank.manual[0] = Double.NaN;
        assertThat(tank.run(1).last(0)).isCloseTo(30, within(0.5));
        tank.run(200).assertHolds(0, 50, 0.5, 200);
        assertThat(tank.messages("manual")).singleElement().asString().startsWith("a: ");
        assertThat(tank.bench.alarms()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "output"})
    void anInputInManualThatLeavesTooFewIsNamedAsTheLimit(String measured) {
        Mixer plant = learnt("1 0; 0 1", measured, "");
        plant.manual[0] = 55;
        plant.run(200, 60, 52).assertHolds(1, 52, 0.25, 100);
        assertThat(plant.messages("setpoint-unreachable"))
                .singleElement()
                .asString()
                .contains("a in manual at 55", "left=5");
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "output"})
    void anOutputGoesOffControlAndComesBackWithoutABump(String measured) {
        Mixer plant = learnt("0.8 0.2; 0.3 0.7", measured, "");
        double before = plant.last(0);
        plant.run(100, Double.NaN, 56).assertHolds(0, 60, 0.5, 100);
        assertThat(plant.input(0, 100).getMax()).isCloseTo(before, within(2.0));
        assertThat(plant.input(0, 100).getMin()).isCloseTo(before, within(2.0));
        plant.load[0] = 6;
        plant.run(150).assertHolds(1, 56, 0.25, 100);
        plant.assertHolds(0, 66, 1.5, 50);
        plant.run(100, plant.x[0], 56).assertHolds(0, plant.setpoint[0], 0.5, 100);
        plant.run(150, 60, 56).assertHolds(0, 60, 0.25, 50);
        assertThat(plant.bench.noticeKinds())
                .containsSubsequence("off-control", "on-control")
                .doesNotContain("off-target", "reverted");
    }
}
