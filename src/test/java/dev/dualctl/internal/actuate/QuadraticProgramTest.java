package dev.dualctl.internal.actuate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.dualctl.testing.RandomProgram;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ojalgo.optimisation.Optimisation;

class QuadraticProgramTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void agreesWithOjAlgo(boolean degenerate) {
        for (int seed = 0; seed < Integer.getInteger("programs", 1500); seed++) {
            RandomProgram problem = RandomProgram.of(seed, 1 + seed % 9, 1 + seed % 17, degenerate);
            double[] x = new double[problem.rows().columns()];
            assertThat(problem.ours().solve(problem.lower(), problem.upper(), x))
                    .as("seed %d", seed)
                    .isTrue();
            Optimisation.Result theirs = problem.ojAlgo().build().solve();
            assertThat(x)
                    .as("seed %d, %s", seed, theirs.getState())
                    .containsExactly(problem.solution(theirs), within(1e-6));
        }
    }

    @Test
    void allocatesNothing() {
        RandomProgram problem = RandomProgram.of(1, 18, 70, true);
        QuadraticProgram program = problem.ours();
        double[] x = new double[18];
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        program.solve(problem.lower(), problem.upper(), x);
        long before = threads.getCurrentThreadAllocatedBytes();
        boolean solved = program.solve(problem.lower(), problem.upper(), x);
        long after = threads.getCurrentThreadAllocatedBytes();
        assertThat(after).isEqualTo(before);
        assertThat(solved).isTrue();
    }
}
