package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.actuate.Target;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TargetsTest {
    private static Mixer twoValves(String measured, String cost) {
        return new Mixer(
                        "0.5 0.5",
                        Bench.of(
                                "{%ss: [level], inputs: [a, b], setpoint: 50, cost: {%1$sTolerance: 0.5, inputTolerance: 5%s}, limits: {input: {min: 0, max: [55, 100], safe: 50}}}",
                                measured, cost))
                .run(100, 50)
                .run(100, 52)
                .run(100, 50);
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "output"})
    void oneValveMakesUpForAnotherThatIsAtItsEnd(String measured) {
        Mixer tank = twoValves(measured, "").run(200, 65);
        tank.assertHolds(0, 65, 0.25, 100);
        assertThat(tank.bench.alarms()).doesNotContain("setpoint-unreachable", "off-target");
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "output"})
    void aSetpointThatBothCannotReachNamesBothLimitsUntilItCanBeReached(String measured) {
        Mixer tank = twoValves(measured, "").run(200, 90);
        tank.assertHolds(0, 77.5, 0.5, 100);
        assertThat(tank.messages("setpoint-unreachable"))
                .singleElement()
                .asString()
                .contains("a at its max of 55", "b at its max of 100", "level=77.");
        tank.run(100, 60).assertHolds(0, 60, 0.25, 50);
        assertThat(tank.messages("setpoint-reachable")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "output"})
    void oneValveMakesUpForAnotherThatIsHeldBackDownstream(String measured) {
        Mixer tank = twoValves(measured, "");
        tank.clamp[0] = 40;
        tank.run(200, 56).assertHolds(0, 56, 0.25, 100);
        assertThat(tank.bench.controller.actuator().target().bound(1)).isEqualTo(Target.Bound.HELD_BACK);
        tank.clamp[0] = 100;
        tank.run(200, 76).assertHolds(0, 76, 0.25, 100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "output"})
    void spareFreedomTakesAnInputToWhereItIsPreferred(String measured) {
        Mixer tank = twoValves(measured, ", preferredInput: [20, null]").run(300, 50);
        tank.assertHolds(0, 50, 0.25, 100);
        assertThat(tank.input(0, 100).getAverage()).isCloseTo(20, within(1.0));
        tank.run(200, 70).assertHolds(0, 70, 0.25, 100);
        assertThat(tank.input(0, 100).getAverage()).isCloseTo(40, within(2.0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "output"})
    void aZoneNeverHeatsAndCoolsAtOnceAndHasLearntToCoolWhenItMust(String measured) {
        Mixer zone = new Mixer(
                "0.2 -0.2",
                Bench.of(
                        "{%ss: [air], inputs: [heat, cool], setpoint: 4, cost: {%1$sTolerance: 0.3, inputTolerance: 20, preferredInput: 0}, limits: {input: {min: 0, max: 100, safe: [20, 0]}}}",
                        measured));
        zone.run(150, 4).run(150, 5);
        for (double load : new double[] {12, -3, 9}) {
            zone.load[0] = load;
            zone.run(150).assertHolds(0, 5, 0.3, 100);
        }
        assertThat(zone.applied.subList(200, 750)).noneMatch(input -> input[0] > 0 && input[1] > 0);
        assertThat(zone.bench.alarms()).doesNotContain("setpoint-unreachable");
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "output"})
    void withNoSetpointAPlantIsKeptWithinItsLimitsOnTheLeastInput(String measured) {
        Mixer room = new Mixer(
                "0.4",
                Bench.of(
                        "{%ss: [air], inputs: [heat], setpoint: [null], cost: {%1$sTolerance: 0.3, inputTolerance: 20, preferredInput: 0}, limits: {input: {min: 0, max: 100, safe: 55}, %1$s: {min: 20, max: 25}}}",
                        measured));
        room.run(500).assertHolds(0, 20.3, 0.35, 200);
        room.load[0] = -6;
        room.run(300).assertHolds(0, 20.5, 0.55, 200);
        room.load[0] = 23;
        room.run(300).assertHolds(0, 23, 0.3, 100);
        assertThat(room.input(0, 100).getAverage()).isLessThan(0.5);
        assertThat(room.bench.alarms()).doesNotContain("setpoint-unreachable", "off-target", "no-response");
    }

    @Test
    void moreSetpointsThanInputsAreMissedByTheirWeights() {
        Mixer plant = new Mixer(
                        "1; 1",
                        Bench.of(
                                "{outputs: [near, far], inputs: 1, setpoint: 0, cost: {outputTolerance: [0.5, 1], inputTolerance: 5}}"))
                .run(100, 0, 0)
                .run(100, 2, 2);
        assertThat(plant.bench.alarms()).doesNotContain("setpoint-unreachable");
        plant.run(200, 0, 5).assertHolds(0, 1, 0.15, 100);
        assertThat(plant.messages("setpoint-unreachable"))
                .singleElement()
                .asString()
                .contains("no input holds the setpoint");
    }

    @Test
    void noiseAloneDoesNotPutAnUprightPendulumsSetpointOutOfReach() {
        for (int seed = 1; seed <= 10; seed++) {
            Bench bench = Bench.of(
                    "{states: 2, inputs: 1, seed: %d, cost: {Q: 100, R: 1}, setpoint: 0, prior: {A: [[1.02, 0.1], [0.4, 1.02]], B: [[0], [0.1]], information: 100}, limits: {input: {min: -10, max: 10}}}",
                    seed);
            Random random = new Random(seed);
            double[] x = {0.05, 0};
            for (int t = 0; t < 400; t++) {
                double input = bench.control(x[0] + 0.01 * random.nextGaussian(), x[1] + 0.05 * random.nextGaussian());
                x = new double[] {1.02 * x[0] + 0.1 * x[1], 0.45 * x[0] + 1.02 * x[1] + 0.09 * input};
            }
            assertThat(x[0]).isCloseTo(0, within(0.1));
            assertThat(bench.alarms()).as("seed %d", seed).doesNotContain("setpoint-unreachable");
        }
    }

    @Test
    void theSavingThatIsPromisedInManualIsDelivered() {
        Mixer zone = new Mixer(
                "0.2 -0.2",
                Bench.of(
                        "{outputs: [air], inputs: [heat, cool], setpoint: 4, cost: {outputTolerance: 0.3, inputTolerance: 20}, limits: {input: {min: 0, max: 100, safe: [20, 0]}}}"));
        double drive = 20;
        double[] costs = new double[2];
        for (int t = 0; t < 2400; t++) {
            drive += 0.3 * (4 - zone.x[0]);
            zone.manual[0] = t < 1600 ? Math.max(0, drive) : Double.NaN;
            zone.manual[1] = t < 1600 ? Math.max(0, -drive) : Double.NaN;
            zone.load[0] = t / 100 % 2 == 0 ? 0 : 7;
            zone.run(1);
            costs[t < 1600 ? 0 : 1] += t < 800 ? 0 : zone.bench.controller.lastAnswer().cost;
        }
        Matcher promise = Pattern.compile("save about (\\d+) %")
                .matcher(zone.messages("watching").get(4));
        assertThat(promise.find()).as("%s", zone.messages("watching")).isTrue();
        assertThat(100 * (1 - costs[1] / costs[0]))
                .as("%s", zone.messages("watching"))
                .isGreaterThan(Integer.parseInt(promise.group(1)) - 10);
    }
}
