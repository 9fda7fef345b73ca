package dev.dualctl.internal.strategy.start;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.config.ControllerFile;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StallWatchTest {
    private static final int WINDOW = 16;
    private final StallWatch watch = new StallWatch(ControllerFile.settingsOf(
            "{outputs: 1, inputs: 1, cost: {Q: 1, R: 1}, limits: {input: {min: 0, max: 100}}}"));

    @Test
    void anErrorThatHasGrownAndComeToRestIsAStall() {
        assertThat(stalls(100, t -> 20 * (1 - Math.pow(0.9, t)))).isTrue();
    }

    @Test
    void aSetpointOutOfReachIsNone() {
        assertThat(stalls(100, t -> 10 + 10 * Math.pow(0.9, t))).isFalse();
    }

    @Test
    void aPlantThatCoastsAndComesBackIsNone() {
        assertThat(stalls(0, t -> 30 * Math.pow(0.99, t) - 20 * Math.pow(0.7, t)))
                .isFalse();
    }

    @Test
    void aPlantThatGathersSpeedIsNone() {
        assertThat(stalls(100, t -> Math.pow(1.02, t))).isFalse();
    }

    @Test
    void aModelThatHasHeldThePlantIsNotBlamedUntilItChanges() {
        assertThat(stalls(50, t -> 0)).isFalse();
        assertThat(stalls(100, t -> 20 * (1 - Math.pow(0.9, t)))).isFalse();
        watch.modelChanged();
        assertThat(stalls(100, t -> 20 * (1 - Math.pow(0.9, t)))).isTrue();
    }

    private boolean stalls(double input, IntToDoubleFunction error) {
        Action action = new Action(1, 1);
        action.consecutive = true;
        action.input[0] = input;
        return IntStream.range(0, 300)
                .anyMatch(
                        t -> watch.observe(new double[] {error.applyAsDouble(t)}, new double[] {0, 1}, action, WINDOW));
    }
}
