package dev.dualctl.internal.linalg;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class LinearTest {
    @Test
    void eigenvaluesSurviveEntriesOfAnySize() {
        assertThat(Linear.spectralRadius(matrix("0.5 1; 1e-320 0.9"))).isCloseTo(0.9, within(1e-12));
        assertThat(Linear.spectralRadius(matrix("0 1e12; -1e-12 0"))).isCloseTo(1, within(1e-12));
    }

    @Test
    void solvingPivotsPastAZero() {
        assertClose(Linear.solve(matrix("0 2; 1e-30 1e-30"), matrix("4; 3e-30")), matrix("1; 2"), 1e-15);
    }

    @Test
    void definitenessDoesNotDependOnUnits() {
        assertThat(Symmetric.isPositiveDefinite(matrix("1e12 0.9; 0.9 1e-12"))).isTrue();
        assertThat(Symmetric.isPositiveSemidefinite(matrix("1e12 1; 1 1e-12"))).isTrue();
        assertThat(Symmetric.isPositiveSemidefinite(matrix("1e12 1.1; 1.1 1e-12")))
                .isFalse();
    }
}
