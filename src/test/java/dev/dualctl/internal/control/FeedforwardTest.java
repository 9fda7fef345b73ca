package dev.dualctl.internal.control;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeedforwardTest {
    private static double error(String keys) {
        ProcessLoop loop = new ProcessLoop(keys);
        loop.load = () -> loop.applied.size() / 100 % 2;
        loop.follow(0.5, -0.5, 0.5, 0);
        return loop.run(600);
    }

    @ParameterizedTest
    @ValueSource(strings = {"outputs", "states"})
    void aMeasuredLoadIsCancelledBeforeItShows(String measured) {
        assertThat(error(measured + ": 1, disturbances: 1")).isLessThan(0.3 * error("outputs: 1"));
    }

    @Test
    void aSlowDisturbanceIsFollowedAndNotSteered() {
        ProcessLoop loop = new ProcessLoop("outputs: 1, disturbances: [weather]");
        loop.load = () -> Math.sin(loop.applied.size() / 40.0);
        loop.follow(1, 0, 1);
        ProcessLoop blind = new ProcessLoop("outputs: 1");
        blind.load = () -> Math.sin(blind.applied.size() / 40.0);
        blind.follow(1, 0, 1);
        assertThat(loop.run(300)).isLessThan(0.7 * blind.run(300));
        assertThat(loop.bench.alarms()).isEmpty();
    }

    @Test
    void aWildReadingOfADisturbanceIsNotFedForward() {
        ProcessLoop loop = new ProcessLoop("outputs: 1, disturbances: 1");
        loop.load = () -> loop.applied.size() / 100 % 2;
        loop.follow(0.5, -0.5, 0.5, 0);
        loop.run(50);
        loop.misread = -999;
        loop.run(1);
        loop.misread = 0;
        assertThat(loop.run(300)).isLessThan(0.03);
        assertThat(loop.bench.alarms()).containsExactly("jump");
    }
}
