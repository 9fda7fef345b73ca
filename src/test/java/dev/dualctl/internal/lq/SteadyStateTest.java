package dev.dualctl.internal.lq;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.matrix;

import dev.dualctl.internal.linalg.Matrix;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SteadyStateTest {
    private static Matrix target(String a, String b, String offset, Map<Integer, Double> held, String setpoint) {
        LinearSystem system = new LinearSystem(matrix(a), matrix(b));
        Cost cost = new Cost(Matrix.identity(system.states()), Matrix.identity(system.inputs()));
        LinearModel model = new LinearModel(system, matrix(offset), cost.q());
        return SteadyState.map(model, cost, held).times(matrix(setpoint + "; 1"));
    }

    @Test
    void holdsAReachableSetpointExactly() {
        assertClose(target("1.2 1; 0 1", "0; 1", "0; 0.3", Map.of(), "5; -1"), matrix("5; -1; -0.3"), 1e-12);
    }

    @Test
    void sharesTheEffortAmongSpareInputs() {
        assertClose(target("0.5", "1 2", "0", Map.of(), "10"), matrix("10; 1; 2"), 1e-6);
    }

    @Test
    void comesAsNearAsItCanWithAnInputHeld() {
        assertClose(target("0 0; 0 0", "1 1; 0 1", "0; 0", Map.of(0, 1.0), "4; 1"), matrix("3; 2; 1; 2"), 1e-9);
    }
}
