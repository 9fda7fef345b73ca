package dev.dualctl;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

/** Without noise the model is soon exact, and a design's objective is all rounding, of either sign. */
class NoiselessPlantTest {
    @ParameterizedTest
    @ValueSource(doubles = {-1.3, 0.5, 1, 1.2, 1.5})
    @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void everyDesignEndsAndTheStateGoesToZero(double pole) {
        double[] x = {1};

        Flux.range(0, 200)
                .map(t -> Measurement.of(t, x[0]))
                .transform(AdaptiveController.fromYaml("{states: 1, inputs: 1, cost: {Q: 1, R: 1}, horizon: 200}"))
                .doOnNext(command -> x[0] = pole * x[0] + 0.5 * command.input()[0])
                .blockLast();

        assertThat(x[0]).isBetween(-1e-6, 1e-6);
    }
}
