package dev.dualctl.internal.lq;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;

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
        int n = system.states();
        int m = system.inputs();
        Matrix p = lqr.costToGo();
        Matrix f = system.closedLoop(lqr.gain());
        Lyapunov loop = Lyapunov.of(f).orElseThrow(() -> new ArithmeticException("the gain does not stabilise"));
        Matrix psi = lqr.inputPrice(system, cost);

        // The price is Σ (aᵀ G b)² over the columns a of Ψ^(−½) and b of Σx^½.
        Matrix as = Triangular.solveUpper(Symmetric.root(psi).transpose(), Matrix.identity(m));
        Matrix bs = Symmetric.root(loop.covariance(noise));
        Matrix noiseTimesP = Symmetric.root(noise).transpose().times(p);
        Matrix throughGain = Matrix.identity(n).beside(lqr.gain().transpose().times(-1));
        Matrix sum = Matrix.zeros(n + m, n + m);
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
                Matrix gradient = noiseTimesP.times(ba.times(b.transpose())
                        .plus(f.times(y))
                        .times(throughGain)
                        .plus(fb.times(inputRow)));
                sum = sum.plus(2, gradient.transpose().times(gradient));
            }
        }
        return sum.symmetrised();
    }
}
