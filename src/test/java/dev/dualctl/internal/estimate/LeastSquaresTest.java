package dev.dualctl.internal.estimate;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.gaussian;
import static dev.dualctl.testing.Matrices.matrix;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.junit.jupiter.api.Test;

class LeastSquaresTest {
    @Provide
    Arbitrary<Double> scales() {
        return Arbitraries.of(1.0, 1e6, 1e-6);
    }

    @Property(tries = 150, seed = "1")
    void equalsBatchLeastSquaresInAnyUnits(@ForAll long seed, @ForAll("scales") double scale) {
        Random random = new Random(seed);
        int n = 1 + random.nextInt(5);
        int d = n + 1 + random.nextInt(3);
        int rows = d + 3 + random.nextInt(60);
        Matrix z = gaussian(random, rows, d);
        Matrix y = z.times(gaussian(random, d, n)).plus(gaussian(random, rows, n));
        Matrix batch = Matrix.of(new QRDecomposition(MatrixUtils.createRealMatrix(z.toRows()))
                .getSolver()
                .solve(MatrixUtils.createRealMatrix(y.toRows()))
                .getData());
        Matrix units = Matrix.of(d, d, (i, j) -> i != j ? 0 : i < n && random.nextBoolean() ? scale : 1);
        Matrix back = Symmetric.inverse(units);

        LeastSquares recursive = new LeastSquares(d, n).add(z.times(units).beside(y.times(units.block(0, 0, n, n))));

        assertClose(back.block(0, 0, n, n).times(recursive.theta()).times(units), batch.transpose(), 1e-10);
        assertClose(
                recursive.root().times(back).transpose().sandwich(Matrix.identity(d)),
                z.transpose().times(z),
                1e-12);
        Matrix residuals = y.minus(z.times(batch));
        assertClose(
                back.block(0, 0, n, n).sandwich(recursive.scatter()),
                residuals.transpose().times(residuals),
                1e-9);
    }

    @Test
    void discountingWeighsOldRowsLess() {
        LeastSquares mean = new LeastSquares(1, 1);
        mean.add(new double[] {1, 10}, 1);
        mean.discount(0.25);
        mean.add(new double[] {1, 0}, 1);
        assertClose(mean.theta(), matrix("2"), 1e-14);
    }
}
