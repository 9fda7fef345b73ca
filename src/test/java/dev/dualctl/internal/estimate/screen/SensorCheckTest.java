package dev.dualctl.internal.estimate.screen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.estimate.screen.SensorCheck.State;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A signal with a tolerance of 1 and a noise of 0.1, about a setpoint of 20. */
class SensorCheckTest {
    private final SensorCheck check = new SensorCheck(1, false);
    private final Random random = new Random(1);
    private double believed = 20;

    private State read(double reading, double predicted) {
        State state = check.judge(reading, believed, predicted, 0.01, 20);
        believed = state == State.LIVE ? reading : predicted;
        return state;
    }

    private void settle(int steps, double resolution) {
        check.resume(20);
        for (int t = 0; t < steps; t++) {
            double reading = 20.1 + 0.1 * random.nextGaussian();
            assertThat(read(resolution * Math.rint(reading / resolution), 20.1)).isEqualTo(State.LIVE);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 0.1, 0.25, 1})
    void aSoundSensorStaysLiveWhateverItsResolution(double resolution) {
        settle(20_000, resolution);
    }

    @Test
    void aSpikeIsPassedOverAndNamedWhenTheReadingComesBack() {
        settle(100, 1e-6);
        assertThat(read(30, 20)).isEqualTo(State.SPIKE);
        assertThat(read(20.05, 20)).isEqualTo(State.LIVE);
        assertThat(check.endsSpike()).isTrue();
    }

    @Test
    void aJumpThatRunsOnIsBelievedAtItsSecondReading() {
        settle(100, 1e-6);
        assertThat(read(100, 20)).isEqualTo(State.SPIKE);
        assertThat(read(180, 20)).isEqualTo(State.LIVE);
        assertThat(check.endsSpike()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 500})
    void anErrorValueIsNeverBelieved(int from) {
        settle(from - 1, 0.1);
        assertThat(read(-127, 20)).isEqualTo(State.SPIKE);
        for (int t = 0; t < 1000; t++) {
            assertThat(read(-127, 20)).isEqualTo(State.ERROR_VALUE);
        }
        assertThat(read(21, 20)).isEqualTo(State.LIVE);
    }

    @Test
    void aLiveReadingThatStaysFarAwayIsBelievedInTheEnd() {
        settle(100, 1e-6);
        int steps = 1;
        while (read(120 + 0.1 * random.nextGaussian(), 20) != State.LIVE) {
            assertThat(++steps).isLessThan(100);
        }
        assertThat(steps).isGreaterThan(30);
    }

    @Test
    void aFirstReadingThatWasWrongDoesNotDiscreditTheOthers() {
        check.resume(-127);
        believed = -127;
        assertThat(read(19, -127)).isEqualTo(State.LIVE);
    }

    @Test
    void aNoisyReadingThatBecomesConstantIsFrozenUntilItChanges() {
        settle(100, 1e-6);
        List<State> states =
                Stream.generate(() -> read(check.reading(), 20)).limit(10).toList();
        assertThat(states).startsWith(State.LIVE, State.LIVE).endsWith(State.FROZEN);
        assertThat(read(22, 20)).isEqualTo(State.LIVE);
    }

    @Test
    void aCoarseReadingIsFrozenOnlyIfTheInputsShouldHaveMovedIt() {
        settle(2000, 0.5);
        for (int t = 0; t < 500; t++) {
            assertThat(read(20.5, 20.4)).isEqualTo(State.LIVE);
        }
        assertThat(Stream.generate(() -> read(20.5, 17)).limit(10)).contains(State.FROZEN);
    }
}
