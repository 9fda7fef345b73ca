package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.commons.math3.complex.Complex;

/** Subspaces of a system's states, each as an orthonormal list of columns. */
final class Subspaces {
    /** A direction that is this small beside the ones it was computed from is rounding. */
    private static final double NEGLIGIBLE = 1e-9;

    private Subspaces() {}

    /** The span of a matrix's columns. */
    static List<Matrix> span(Matrix vectors) {
        List<Matrix> basis = new ArrayList<>();
        for (int j = 0; j < vectors.columns(); j++) {
            Matrix column = vectors.block(0, j, vectors.rows(), 1);
            if (column.norm() > NEGLIGIBLE * vectors.norm()) {
                extend(basis, column);
            }
        }
        return basis;
    }

    /** The columns that complete a basis of so many dimensions, if any are missing. */
    static Optional<Matrix> complement(List<Matrix> basis, int size) {
        List<Matrix> whole = new ArrayList<>(basis);
        for (int i = 0; i < size; i++) {
            extend(whole, Matrix.identity(size).block(0, i, size, 1));
        }
        return whole.stream().skip(basis.size()).reduce(Matrix::beside);
    }

    /** An orthonormal basis of the span of B, AB, A²B, … */
    static List<Matrix> reachable(LinearSystem system) {
        List<Matrix> basis = new ArrayList<>();
        Deque<Matrix> candidates = new ArrayDeque<>();
        for (int j = 0; j < system.inputs(); j++) {
            candidates.add(system.b().block(0, j, system.states(), 1));
        }
        while (!candidates.isEmpty()) {
            extend(basis, candidates.remove())
                    .ifPresent(added -> candidates.add(system.a().times(added)));
        }
        return basis;
    }

    /** Adds the part of a vector that the basis lacks, by Gram–Schmidt done twice. */
    private static Optional<Matrix> extend(List<Matrix> basis, Matrix vector) {
        Matrix rest = vector;
        for (int pass = 0; pass < 2; pass++) {
            for (Matrix known : basis) {
                rest = rest.plus(-known.dot(rest), known);
            }
        }
        if (!(rest.norm() > NEGLIGIBLE * vector.norm())) {
            return Optional.empty();
        }
        Matrix added = rest.times(1 / rest.norm());
        basis.add(added);
        return Optional.of(added);
    }

    /** ∏ (F − λI) over the unwanted eigenvalues λ, which maps their modes to zero and keeps the others. */
    static Matrix without(Matrix f, Predicate<Complex> unwanted) {
        Matrix identity = Matrix.identity(f.rows());
        Matrix product = identity;
        for (Complex value : Linear.eigenvalues(f)) {
            if (unwanted.test(value) && value.getImaginary() >= 0) {
                Matrix shifted = f.plus(-value.getReal(), identity);
                double square = value.getImaginary() * value.getImaginary();
                product = product.times(
                        square == 0 ? shifted : shifted.times(shifted).plus(square, identity));
            }
        }
        return product;
    }
}
