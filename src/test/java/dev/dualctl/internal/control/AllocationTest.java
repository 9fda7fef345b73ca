package dev.dualctl.internal.control;

import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.LinearPlant;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.update.DesignSource;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;

class AllocationTest {
    @Test
    void anOrdinaryStepAllocatesNothing() {
        Settings settings = Bench.paper()
                .setpoint(matrix("1; -0.2"))
                .history(1)
                .forgetting(0.9999)
                .realTime(true)
                .build();
        Controller controller = new Controller(settings, ControlListener.NONE);
        Plant plant = new LinearPlant(new LinearModel(Bench.PAPER, Bench.NOISE), Matrix.zeros(2, 1), 1);
        ClosedLoop.run(controller, plant, 3000);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Sample sample = controller.newSample();
        DesignSource neverFinished = request -> {};
        long fewest = Long.MAX_VALUE;
        for (int round = 0; round < 10; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int step = 0; step < 200; step++) {
                System.arraycopy(plant.state(), 0, sample.reset(controller.steps()).state, 0, 2);
                plant.step(controller.step(sample, neverFinished, null).input);
            }
            fewest = Math.min(fewest, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(fewest).isZero();
    }
}
