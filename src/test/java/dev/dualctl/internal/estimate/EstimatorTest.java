package dev.dualctl.internal.estimate;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.gaussian;
import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.sense.RegressorLayout;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EstimatorTest {
    private static final Matrix THETA = matrix("0 0.9 0.2 0; 0 -0.3 0.5 1");

    private final Random random = new Random(1);

    private static Estimator estimator(Matrix prior, double information) {
        Matrix root = Matrix.diagonal(0, 1, 1, 1).times(Math.sqrt(information));
        return new Estimator(
                new RegressorLayout(2, 1, 0),
                new Prior(prior, root, Optional.empty()),
                matrix("1; 1; 1; 1; 1"),
                1,
                true);
    }

    private double[] row(Matrix theta) {
        Matrix z = Matrix.column(1).above(gaussian(random, 3, 1));
        return z.above(theta.times(z).plus(0.1, gaussian(random, 2, 1))).toArray();
    }

    private List<Estimator.Verdict> feed(Estimator estimator, Matrix theta, int rows) {
        return Stream.generate(() -> estimator.observe(row(theta), false))
                .limit(rows)
                .toList();
    }

    private Estimator trained() {
        Estimator estimator = estimator(THETA.times(0), 0);
        feed(estimator, THETA, 5000);
        estimator.expect(estimator.statistics(false).estimate());
        return estimator;
    }

    @Test
    void findsTheModelAndItsNoise() {
        Estimate estimate = trained().statistics(false).estimate();
        assertClose(estimate.theta(), THETA.block(0, 1, 2, 3), 0.01);
        assertClose(estimate.noise(), Matrix.identity(2).times(0.01), 0.06);
        assertClose(estimate.information(), Matrix.identity(3).times(5000), 0.06);
    }

    @Test
    void hasAFiniteEstimateBeforeAnyData() {
        Estimate estimate = estimator(THETA.times(0), 0).statistics(true).estimate();
        assertThat(estimate.uncertainty().isFinite()).isTrue();
        assertThat(Symmetric.isPositiveDefinite(estimate.noise())).isTrue();
    }

    @Test
    void keepsAPriorThatTheDataBearsOut() {
        Estimator estimator = estimator(THETA, 1e4);
        feed(estimator, THETA, 50);
        assertThat(estimator.statistics(false).estimate().information().get(0, 0))
                .isGreaterThan(1e4);
    }

    @Test
    void widensAConfidentWrongPrior() {
        Estimator estimator = estimator(THETA.times(0.5), 1e4);
        feed(estimator, THETA, 50);
        assertClose(estimator.statistics(false).estimate().theta(), THETA.block(0, 1, 2, 3), 0.05);
    }

    @Test
    void raisesNoAlarmOnAPlantThatStaysTheSame() {
        assertThat(feed(trained(), THETA, 100_000)).doesNotContain(Estimator.Verdict.CONTRADICTED);
    }

    @Test
    void noticesAGrossChangeWithinAFewRows() {
        assertThat(feed(trained(), THETA.times(-1), 5)).contains(Estimator.Verdict.CONTRADICTED);
    }

    @Test
    void noticesAChangeNoLargerThanTheNoise() {
        assertThat(feed(trained(), THETA.plus(matrix("0 0 0 0; 0 0 0 0.12")), 400))
                .contains(Estimator.Verdict.CONTRADICTED);
    }

    @Test
    void shrugsOffASpikeInOneMeasurement() {
        Estimator estimator = trained();
        double[] ending = row(THETA);
        double[] starting = row(THETA);
        ending[4] = 1e9;
        starting[1] = 1e9;
        assertThat(List.of(estimator.observe(ending, false), estimator.observe(starting, false)))
                .doesNotContain(Estimator.Verdict.CONTRADICTED);
        assertClose(estimator.statistics(false).estimate().theta(), THETA.block(0, 1, 2, 3), 0.01);
    }
}
