package dev.dualctl.internal.actuate;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Arrays;

/**
 * Bounds a product F w for a fraction of its work. Most of w is a long past of small increments, whose share is at most
 * Σ ‖F's part‖ ‖w's part‖ over some pieces of it. The rest is multiplied out. It allocates nothing.
 */
final class BoundedProduct {
    private static final int PIECE = 32;

    private final Matrix pieceNorms;
    private final Matrix rest;
    private final double[] lengths;
    private final double[] tail;

    /** The last {@code exact} entries of w, at least, are multiplied out. */
    BoundedProduct(Matrix f, int exact) {
        int pieces = Math.max(0, f.columns() - exact) / PIECE;
        pieceNorms = Matrix.of(
                f.rows(),
                pieces,
                (row, piece) -> f.block(row, piece * PIECE, 1, PIECE).norm());
        rest = f.block(0, pieces * PIECE, f.rows(), f.columns() - pieces * PIECE);
        lengths = new double[pieces];
        tail = new double[rest.columns()];
    }

    /** Each entry of F w is within its radius of its centre. */
    void bound(double[] w, double[] centres, double[] radii) {
        for (int piece = 0; piece < lengths.length; piece++) {
            lengths[piece] = Math.sqrt(Kernels.dot(w, w, piece * PIECE, (piece + 1) * PIECE));
        }
        System.arraycopy(w, w.length - tail.length, tail, 0, tail.length);
        Arrays.fill(centres, 0);
        Arrays.fill(radii, 0);
        rest.addProduct(1, tail, centres);
        pieceNorms.addProduct(1, lengths, radii);
    }
}
