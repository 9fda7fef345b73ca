package dev.dualctl.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dualctl.internal.actuate.PidController;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.estimate.arx.Structure;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class MarginsTest {
    /**
     * G = 0.4 z⁻⁴ / (1 − 0.8 z⁻¹) under C = 0.3 + 0.05 / (1 − z⁻¹). The reference values are NumPy's, from L = C G at a million
     * frequencies.
     */
    @Test
    void aPiLoopWithDeadTimeHasTheMarginsOfItsTransferFunctions() {
        Settings settings = settings(0.3);
        Margins margins = Margins.of(plant(settings), PidController.law(settings), settings.cost())
                .orElseThrow()
                .get(0);

        assertThat(margins.peakSensitivity()).isCloseTo(1.4653, withinPercentage(0.1));
        assertThat(margins.gain()).isCloseTo(3.47, withinPercentage(0.2));
        assertThat(margins.phaseDegrees()).isCloseTo(77.128, withinPercentage(0.1));
    }

    @Test
    void anUnstableLoopHasNone() {
        Settings settings = settings(3);
        assertThat(Margins.of(plant(settings), PidController.law(settings), settings.cost()))
                .isEmpty();
    }

    private static Settings settings(double kp) {
        String text = "{outputs: 1, inputs: 1, cost: {Q: 1, R: 1}, start: {pid: {kp: %s, ki: 0.05}}}".formatted(kp);
        return ControllerFile.parse(text, Path.of("test")).settings();
    }

    private static ArxEstimate plant(Settings settings) {
        IncrementLayout layout = IncrementLayout.of(settings);
        Matrix theta =
                Matrix.of(1, layout.regressors(), (i, at) -> at == 0 ? 0.8 : at == layout.input(0) + 3 ? 0.4 : 0);
        Structure structure = new Structure(0, 0, 0, List.of(3), false, false, Matrix.column(), 1);
        return new ArxEstimate(
                List.of(new ArxEstimate.Equation(structure, theta, theta.times(0))), 100, Matrix.column(9));
    }
}
