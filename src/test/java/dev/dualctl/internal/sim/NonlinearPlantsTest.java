package dev.dualctl.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.config.SimulatorFile;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.testing.Columns;
import dev.dualctl.testing.Outside;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class NonlinearPlantsTest {
    @Test
    void aFallingPoleKeepsItsEnergyAndTheCartGainsTheImpulse() {
        CartPole plant = new CartPole(
                new CartPole.Parameters(1, 0.5, 2, 0.02, Matrix.zeros(4, 4), Matrix.column(0, 0, 0.1, 0)), 1);
        double lowest = 0;
        for (int t = 0; t < 200; t++) {
            plant.step(new double[] {0.3});
            lowest = Math.max(lowest, Math.abs(plant.state()[2]));
        }
        double[] x = plant.state();
        double momentum = 1.5 * x[1] + 0.5 * x[3] * Math.cos(x[2]);
        double energy =
                0.75 * x[1] * x[1] + 0.5 * x[1] * x[3] * Math.cos(x[2]) + x[3] * x[3] / 3 + 0.5 * 9.81 * Math.cos(x[2]);

        assertThat(lowest).isGreaterThan(Math.PI);
        assertThat(momentum).isCloseTo(0.3 * 4, within(1e-6));
        assertThat(energy).isCloseTo(0.5 * 9.81 * Math.cos(0.1) + 0.3 * x[0], within(1e-6));
    }

    @Test
    void theHeaterBoardFollowsARealOneAndReadsInSteps() {
        Columns run = Columns.read(Outside.shared("data/tclab_mimo_units_header.txt"));
        double[][] columns = {run.numbers(1), run.numbers(2), run.numbers(3), run.numbers(4)};
        Plant board =
                SimulatorFile.read(Path.of("simulators/heater-board.yaml")).plant(1);

        for (int t = 0; t < run.size(); t++) {
            assertThat(board.state()).containsExactly(new double[] {columns[2][t], columns[3][t]}, within(2.5));
            assertThat(Math.IEEEremainder(board.state()[0], 0.3223)).isCloseTo(0, within(1e-12));
            board.step(new double[] {columns[0][t], columns[1][t]});
        }
    }
}
