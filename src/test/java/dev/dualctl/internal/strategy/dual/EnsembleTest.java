package dev.dualctl.internal.strategy.dual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.strategy.PlanningContext;
import dev.dualctl.testing.ScalarPosterior;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class EnsembleTest {
    @Test
    void aSureEstimateGivesItsOwnRegulator() {
        PlanningContext now = ScalarPosterior.of(1.2, 1e-5, 1, 1e-5);
        assertThat(Ensemble.of(now, Optional.empty()).orElseThrow().gain().get(0, 0))
                .isCloseTo(now.lqr().gain().get(0, 0), within(1e-8));
    }

    @Test
    void itDoesNotStrainAgainstAModeThatManyPlausibleModelsLack() {
        PlanningContext now = ScalarPosterior.of(1.05, 0.2, 0.02, 0.02);
        assertThat(Ensemble.of(now, Optional.empty()).orElseThrow().gain().get(0, 0))
                .isBetween(0.0, now.lqr().gain().get(0, 0) / 2);
    }

    @Test
    void modelsOnWhichTheStartGainFailsAreRuledOut() {
        PlanningContext now = ScalarPosterior.of(1.2, 0.01, 0.1, 1);
        Ensemble ensemble = Ensemble.of(now, Optional.of(Matrix.column(1))).orElseThrow();
        assertThat(ensemble.mean().b().get(0, 0)).isGreaterThan(0.5);
        assertThat(Ensemble.of(ScalarPosterior.of(1.2, 0.01, -1, 0.1), Optional.of(Matrix.column(1))))
                .isEmpty();
    }
}
