package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A heater that has been learnt meets a fault of its sensor or of its actuator. */
class FaultsTest {
    @ParameterizedTest
    @ValueSource(strings = {"outputs", "states"})
    void anErrorValueIsNeitherActedOnNorLearnt(String measured) {
        ProcessLoop loop = ProcessLoop.learntHeater(measured, "");
        double before = loop.run(300);
        loop.sensor = reading -> -127;
        loop.run(30);
        loop.sensor = reading -> reading;
        assertThat(loop.run(300)).isLessThan(2 * before);
        assertThat(loop.lastOutputs(330).getMax()).isLessThan(50.3);
        assertThat(loop.bench.noticeKinds()).containsSubsequence("sensor-fault", "sensor-recovered");
    }

    @ParameterizedTest
    @ValueSource(strings = {"outputs", "states"})
    void anErrorValueAtStepFiveDoesNotSpoilTheStart(String measured) {
        ProcessLoop loop = ProcessLoop.heater(measured, "");
        loop.sensor = reading -> loop.applied.size() == 5 ? 850 : reading;
        loop.follow(50);
        assertThat(loop.run(100)).isLessThan(0.2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"outputs", "states"})
    void aFrozenSensorIsNamedAndTheModelFollowsTheSetpoint(String measured) {
        ProcessLoop loop = ProcessLoop.learntHeater(measured, "");
        loop.sensor = reading -> 49.99;
        loop.follow(50, 47);
        assertThat(loop.output).isCloseTo(47, within(0.5));
        assertThat(loop.bench.notices)
                .anyMatch(notice -> notice.kind().equals("sensor-fault")
                        && notice.message().matches("temperature=49.99 .* frozen.*")
                        && notice.step() < 620);
        loop.sensor = reading -> reading;
        loop.run(50);
        assertThat(loop.run(100)).isLessThan(0.1);
    }

    @ParameterizedTest
    @CsvSource({"outputs, 30", "outputs, 200", "states, 30", "states, 200"})
    void afterAPowerCutItIsAsGoodAsBefore(String measured, int steps) {
        ProcessLoop loop = ProcessLoop.learntHeater(measured, "");
        double before = loop.run(300);
        loop.valve = input -> 0;
        loop.run(steps);
        loop.valve = input -> input;
        loop.run(200);
        assertThat(loop.lastOutputs(200).getMax()).isLessThan(55);
        assertThat(loop.run(300)).isLessThan(2 * before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"outputs", "states"})
    void aSeizedValveIsNamedAndTheModelIsKept(String measured) {
        ProcessLoop loop = ProcessLoop.learntHeater(measured, "");
        double before = loop.follow(52, 50);
        loop.valve = input -> 50;
        loop.follow(52);
        assertThat(loop.bench.notices)
                .anyMatch(notice ->
                        notice.kind().equals("no-effect") && notice.message().contains("power"));
        loop.valve = input -> input;
        loop.follow(50);
        assertThat(loop.follow(52, 50)).isLessThan(1.1 * before);
    }

    @Test
    void aReadingThatIsHeldBetweenAnalysesIsNoFault() {
        ProcessLoop loop = ProcessLoop.heater("outputs", "");
        double[] held = {0};
        loop.sensor = reading -> held[0] = loop.applied.size() % 6 == 0 ? reading : held[0];
        loop.follow(50, 47, 50, 50);
        assertThat(loop.run(300)).isLessThan(0.1);
        assertThat(loop.bench.alarms()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"outputs, 50", "outputs, 50.1", "states, 50", "states, 50.1"})
    void forgettingDoesNotBurstOnACoarseSensor(String measured, double setpoint) {
        ProcessLoop loop = ProcessLoop.heater(measured, ", forgetting: 0.999");
        loop.sensor = reading -> Math.rint(reading / 0.25) * 0.25;
        loop.follow(setpoint, setpoint);
        loop.run(15_000);
        assertThat(loop.lastOutputs(15_000).getMin()).isGreaterThan(setpoint - 0.5);
        assertThat(loop.lastOutputs(15_000).getMax()).isLessThan(setpoint + 0.5);
    }

    /** The model has the load's poles, and zeros that nearly cancel them. No law should try to steer those. */
    @Test
    void aLargeSwingingLoadDoesNotMakeTheLawWild() {
        for (int seed = 1; seed <= 12; seed++) {
            ProcessLoop loop = ProcessLoop.heater("outputs", "");
            loop.random.setSeed(seed);
            loop.pole = 0.94;
            loop.delay = 2;
            double period = 250 + 20 * seed;
            loop.load = () -> 15 * Math.sin(2 * Math.PI * loop.applied.size() / period);
            loop.follow(50, 50, 50, 48, 48, 48, 48);
            assertThat(loop.lastOutputs(900).getMin()).as("seed %d", seed).isGreaterThan(46.5);
            assertThat(loop.lastOutputs(900).getMax()).as("seed %d", seed).isLessThan(51.5);
        }
    }

    /** A model from a plant at rest is too rough to explain the whole of the fall, which must not be learnt for that. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void aLongOutageOfAPlantThatHasOnlyRestedIsNotLearnt(int seed) {
        ProcessLoop loop = new ProcessLoop(
                Bench.of(
                        "{outputs: 1, inputs: 1, cost: {outputTolerance: 0.5, inputTolerance: 20}, limits: {input: {min: 0, max: 100, safe: 45}}}"));
        loop.random.setSeed(seed);
        loop.pole = 0.989;
        loop.delay = 0;
        loop.output = 45;
        loop.setpoint = 45;
        loop.sensor = reading -> Math.round(8 * (reading + 0.04 * loop.random.nextGaussian())) / 8.0;
        loop.run(350);
        loop.valve = input -> 0;
        loop.run(100);
        loop.valve = input -> input;
        loop.run(100);
        assertThat(loop.run(300)).isLessThan(0.5);
    }
}
