package dev.dualctl.internal.linalg;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.gaussian;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class KernelsTest {
    @Property(tries = 150, seed = "1")
    void productsAgreeWithCommonsMathAtEverySize(
            @ForAll @IntRange(min = 1, max = 11) int size, @ForAll @IntRange(min = 1, max = 11) int inner) {
        Random random = new Random(31L * size + inner);
        Matrix a = gaussian(random, size, inner);
        Matrix s = gaussian(random, inner, inner).symmetrised();
        Matrix base = gaussian(random, size, size).symmetrised();
        double[] sandwich = base.toArray();
        double[] gram = new double[inner * inner];

        Sandwich.add(sandwich, a.toArray(), s.toArray(), new double[size * inner], sandwich, size, inner);
        Kernels.multiplyTransposed(a.toArray(), a.toArray(), gram, inner, size, inner);

        assertAgrees(
                sandwich,
                real(a).multiply(real(s)).multiply(real(a).transpose()).add(real(base)));
        assertAgrees(gram, real(a).transpose().multiply(real(a)));
    }

    @Property(tries = 11, seed = "1")
    void theInverseRootIsTheInverseOfCholeskysFactor(@ForAll @IntRange(min = 1, max = 11) int size) {
        Matrix s = gaussian(new Random(size), size, size + 3).sandwich(Matrix.identity(size + 3));
        double[] root = s.toArray();

        assertThat(Kernels.invertRoot(root, size)).isTrue();
        assertAgrees(root, MatrixUtils.inverse(new CholeskyDecomposition(real(s)).getL()));
    }

    @Test
    void onlyAPositiveDefiniteMatrixHasAnInverseRootWhateverItsUnits() {
        assertThat(Kernels.invertRoot(new double[] {1e-30, 0.5, 0.5, 1e30}, 2)).isTrue();
        assertThat(Kernels.invertRoot(new double[] {1e-30, 2, 2, 1e30}, 2)).isFalse();
        assertThat(Kernels.invertRoot(new double[] {1, 1, 1, 1}, 2)).isFalse();
        assertThat(Kernels.invertRoot(new double[] {Double.NaN}, 1)).isFalse();
        assertThat(Kernels.invertRoot(new double[] {Double.POSITIVE_INFINITY}, 1))
                .isFalse();
    }

    private static void assertAgrees(double[] actual, RealMatrix expected) {
        int size = expected.getRowDimension();
        assertClose(Matrix.copyOf(size, size, actual, 0), Matrix.of(expected.getData()), 1e-12);
    }

    private static RealMatrix real(Matrix matrix) {
        return MatrixUtils.createRealMatrix(matrix.toRows());
    }
}
