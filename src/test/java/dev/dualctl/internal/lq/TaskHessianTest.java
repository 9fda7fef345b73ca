package dev.dualctl.internal.lq;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.cost;
import static dev.dualctl.testing.Matrices.gaussian;
import static dev.dualctl.testing.Matrices.matrix;
import static dev.dualctl.testing.Matrices.system;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.testing.Outside;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TaskHessianTest {
    @Test
    void matchesTheReferenceValues() {
        JsonNode cases = Outside.reference("task-hessian");
        assertThat(cases).hasSize(2);
        for (JsonNode plant : cases) {
            Lqr lqr = Lqr.solve(system(plant), cost(plant)).orElseThrow();
            Matrix trace = TaskHessian.partialTrace(system(plant), cost(plant), lqr, matrix(plant.get("noise")));
            assertClose(trace, matrix(plant.get("partialTrace")), 1e-9);
        }
    }

    @Test
    void predictsTheExcessCostOfASmallErrorUnderACrossTerm() {
        Random random = new Random(3);
        LinearSystem truth = new LinearSystem(gaussian(random, 3, 3).times(0.6), gaussian(random, 3, 2));
        Cost cost = Cost.of(gaussian(random, 5, 9).sandwich(Matrix.identity(9)), 3);
        Matrix noiseRoot = gaussian(random, 3, 3);
        Matrix noise = noiseRoot.sandwich(Matrix.identity(3));
        Lqr best = Lqr.solve(truth, cost).orElseThrow();
        Matrix direction = gaussian(random, 5, 1).times(1e-4);

        // Errors ± Σw^½ eᵢ vᵀ have the covariance v vᵀ ⊗ Σw between them.
        double excess = 0;
        for (int i = 0; i < 6; i++) {
            Matrix error = noiseRoot.block(0, i / 2, 3, 1).times(direction.transpose());
            Matrix gain = Lqr.solve(LinearSystem.of(truth.theta().plus(i % 2 == 0 ? 1 : -1, error)), cost)
                    .orElseThrow()
                    .gain();
            Matrix costToGo = Lyapunov.of(truth.closedLoop(gain)).orElseThrow().costToGo(cost.underGain(gain));
            excess += (costToGo.dot(noise) - best.averageCost(noise)) / 2;
        }

        Matrix trace = TaskHessian.partialTrace(truth, cost, best, noise);
        assertThat(direction.dot(trace.times(direction)) / 2).isCloseTo(excess, withinPercentage(0.1));
    }
}
