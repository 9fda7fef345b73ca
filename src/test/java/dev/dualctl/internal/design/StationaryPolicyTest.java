package dev.dualctl.internal.design;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Policy;
import java.util.List;
import org.junit.jupiter.api.Test;

class StationaryPolicyTest {
    private static final LinearSystem PLANT = new LinearSystem(matrix("1.2 1; 0 1"), matrix("0; 1"));
    private static final Matrix REGULATOR = matrix("0.5 1.2");
    private static final Matrix PLANNED = matrix("0.7 1.6");

    private static Policy.Segment of(Policy planned) {
        Matrix noise = Matrix.identity(2).times(0.09);
        DesignProblem problem = new DesignProblem(
                PLANT,
                noise,
                noise,
                planned.steps(),
                List.of(new DesignProblem.Term(planned.steps(), Matrix.identity(3))),
                Matrix.identity(3),
                Matrix.identity(3),
                Matrix.zeros(2, 2),
                Matrix.identity(3),
                Matrix.zeros(2, 2),
                Double.POSITIVE_INFINITY);
        return StationaryPolicy.of(problem, planned, REGULATOR);
    }

    @Test
    void aLongPlanKeepsItsGainAndItsProbe() {
        Policy.Segment even = of(Policy.of(new Policy.Segment(100_000, PLANNED, matrix("0.3"))));
        assertClose(even.gain(), PLANNED, 1e-3);
        assertClose(even.probe(), matrix("0.3"), 1e-3);
    }

    @Test
    void aShortPlanStaysNearTheRegulator() {
        Matrix gain = of(Policy.of(Policy.Segment.quiet(2, PLANNED))).gain();
        assertThat(gain.minus(REGULATOR).norm())
                .isPositive()
                .isLessThan(0.1 * PLANNED.minus(REGULATOR).norm());
    }

    @Test
    void aBurstIsSpreadOverAllTheSteps() {
        Policy.Segment even =
                of(Policy.of(new Policy.Segment(1, REGULATOR, matrix("50")), Policy.Segment.quiet(99, REGULATOR)));
        assertClose(even.gain(), REGULATOR, 1e-9);
        assertClose(even.probe(), matrix("0.5"), 1e-9);
    }
}
