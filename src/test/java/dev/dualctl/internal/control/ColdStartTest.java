package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A start on a plant that is not at rest, or not at the safe input. */
class ColdStartTest {
    @ParameterizedTest
    @CsvSource({"outputs, ''", "outputs, ', prior: {sign: 1}'", "states, ''"})
    void aHeaterThatIsCoolingIsCaught(String measured, String keys) {
        ProcessLoop loop = ProcessLoop.heater(measured, keys);
        loop.output = 49;
        loop.follow(50, 50);
        // Left alone for as many steps as it takes to see an answer, it falls to 36.
        assertThat(loop.lastOutputs(300).getMin()).isGreaterThan(35);
        assertThat(loop.run(100)).isLessThan(0.2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"outputs", "states"})
    void aHeaterThatIsTooHotIsNotHeatedIfItsSignIsKnown(String measured) {
        ProcessLoop loop = ProcessLoop.heater(measured, ", prior: {sign: 1}");
        loop.pole = 0.995;
        loop.output = 90;
        loop.setpoint = 50;
        loop.run(80);
        assertThat(loop.applied).allMatch(input -> input == 0);
        loop.run(400);
        assertThat(loop.run(100)).isLessThan(0.2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"outputs", "states"})
    void aPlantThatRestsAwayFromTheSafeInputStaysThere(String measured) {
        ProcessLoop loop = ProcessLoop.heater(measured, ", start: {input: 50}");
        loop.delay = 0;
        loop.output = 50;
        loop.follow(50, 50);
        assertThat(loop.applied.get(0)).isEqualTo(50);
        assertThat(loop.outputs).allMatch(output -> Math.abs(output - 50) < 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {40, 65})
    void aQuickPlantsAnswerIsNotTakenForItsOwnDrift(double first) {
        ProcessLoop loop = ProcessLoop.heater("outputs", "");
        loop.pole = 0.89;
        loop.delay = 0;
        loop.output = first;
        loop.follow(50);
        assertThat(loop.lastOutputs(150).getMax()).isLessThan(70);
        assertThat(loop.run(50)).isLessThan(0.2);
    }

    @Test
    void aDeadTimeOfEightDoesNotLeaveAModelOfStatesAtFullInput() {
        for (int seed = 1; seed <= 20; seed++) {
            ProcessLoop loop = ProcessLoop.heater("states", ", seed: " + seed);
            loop.delay = 8;
            loop.follow(50, 50, 50, 50);
            assertThat(loop.run(100)).as("seed %d", seed).isLessThan(0.5);
        }
    }
}
