package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What an error in θ = [A B] costs a controller that takes its model as true. If the error has covariance Λ⁻¹ ⊗ Σw,
 * the mean excess cost of a step is ½ Tr(W Λ⁻¹), where W = Tr_Σw(H) is the partial trace of the task Hessian.
 *
 * <p>With F = A − BK and Ψ = R + BᵀPB, an error Δθ moves the gain by ΔK = Ψ⁻¹ G, at the price Tr(Gᵀ Ψ⁻¹ G Σx):
 *
 * <pre>G = ΔBᵀPF + BᵀPΔF + BᵀΔP F,    ΔF = ΔA − ΔB K,    ΔP = FᵀΔP F + FᵀPΔF + ΔFᵀPF.</pre>
 *
 * H itself, with its n²d² entries, is never formed. Each of the mn entries of the whitened G is a linear function of
 * Δθ whose gradient takes one Lyapunov equation, so the work is O(m n⁴).
 */
public final class TaskHessian {
    private TaskHessian() {}

    /** W, which is d × d, positive semidefinite and may be singular. */
    public static Matrix partialTrace(LinearSystem system, Cost cost, Lqr lqr, Matrix noise) {
        Matrix noiseTimesP = Symmetric.root(noise).transpose().times(lqr.costToGo());
        return sumOfSquares(system, cost, lqr, noise, noiseTimesP::times);
    }

    /** H itself on a few directions of θ. Each may lack the rows that only shift a history along. */
    public static Matrix along(List<Matrix> directions, LinearSystem system, Cost cost, Lqr lqr, Matrix noise) {
        List<Matrix> weighted = directions.stream()
                .map(direction -> lqr.costToGo().times(direction.padded(system.states(), direction.columns())))
                .toList();
        return sumOfSquares(
                system,
                cost,
                lqr,
                noise,
                gradient -> Matrix.of(
                        1, weighted.size(), (unused, a) -> weighted.get(a).dot(gradient)));
    }

    /** 2 Σ MᵀM over the entries of the whitened G, where M is a projection of the entry's gradient without its factor P. */
    private static Matrix sumOfSquares(
            LinearSystem system, Cost cost, Lqr lqr, Matrix noise, UnaryOperator<Matrix> projection) {
        int n = system.states();
        int m = system.inputs();
        Matrix f = system.closedLoop(lqr.gain());
        Lyapunov loop = Lyapunov.of(f).orElseThrow(() -> new ArithmeticException("the gain does not stabilise"));
        Matrix psi = lqr.inputPrice(system, cost);

        // The price is Σ (aᵀ G b)² over the columns a of Ψ^(−½) and b of Σx^½.
        Matrix as = Triangular.solveUpper(Symmetric.root(psi).transpose(), Matrix.identity(m));
        Matrix bs = Symmetric.root(loop.covariance(noise));
        Matrix throughGain = Matrix.identity(n).beside(lqr.gain().transpose().times(-1));

        int size = projection.apply(Matrix.zeros(n, n + m)).columns();
        Matrix sum = Matrix.zeros(size, size);
        for (int i = 0; i < m; i++) {
            Matrix a = as.block(0, i, m, 1);
            Matrix ba = system.b().times(a);
            Matrix inputRow = Matrix.zeros(1, n).beside(a.transpose());
            for (int j = 0; j < n; j++) {
                // ∇(aᵀ G b) = P ((B a bᵀ + F Y) [I −Kᵀ] + F b [0 aᵀ]),  Y = F Y Fᵀ + B a (F b)ᵀ + F b (B a)ᵀ
                Matrix b = bs.block(0, j, n, 1);
                Matrix fb = f.times(b);
                Matrix y =
                        loop.covariance(ba.times(fb.transpose()).symmetrised().times(2));
                Matrix gradient = projection.apply(ba.times(b.transpose())
                        .plus(f.times(y))
                        .times(throughGain)
                        .plus(fb.times(inputRow)));
                sum = sum.plus(2, gradient.transpose().times(gradient));
            }
        }
        return sum.symmetrised();
    }
}
