package dev.dualctl.internal.supervise;

import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.settings.Settings;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrustRegionTest {
    private static final Settings SETTINGS = Settings.builder(
                    List.of("x"), List.of("u"), new Cost(matrix("1"), matrix("1")))
            .build();

    /** For x⁺ = 0.9 x + b u with a noise of 0.01, and a target whose input moves by 10. */
    private static double share(double b, double deviationOfB, double gain) {
        Estimate estimate = new Estimate(
                matrix("0 0.9 " + b),
                Matrix.diagonal(new double[] {10, 10, 0.01 / deviationOfB}),
                matrix("1e-4"),
                100,
                true);
        return TrustRegion.shareOfMove(
                estimate, SETTINGS, Matrix.column(gain), Matrix.column(0, 0), Matrix.column(0, 10));
    }

    @Test
    void aMoveIsShrunkAsItsEffectIsInDoubt() {
        assertThat(share(0.1, 0.001, 0)).isGreaterThan(0.99);
        assertThat(share(0.1, 0.1, 0)).isCloseTo(0.5, within(0.01));
        assertThat(share(0.01, 0.1, 0)).isLessThan(0.02);
    }

    @Test
    void aModelThatTheGainDoesNotStabiliseMovesNothing() {
        assertThat(share(-0.1, 0.001, 5)).isZero();
    }
}
