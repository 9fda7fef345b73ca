package dev.dualctl.internal.strategy;

import dev.dualctl.internal.estimate.Parametrisation;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;
import dev.dualctl.internal.lq.TaskHessian;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What an experiment on a plant with states can teach: the columns of θ, or else the parameters of a known structure. Those are scaled
 * so that their errors are independent and standard normal.
 *
 * @param information what is known of them now
 * @param sensitivities those of a {@code DesignProblem}
 * @param modes with a known structure, the error of θ that each parameter's error of 1 stands for
 */
public record Unknowns(Matrix information, List<Matrix> sensitivities, Optional<List<Matrix>> modes) {
    public static Unknowns of(PlanningContext now) {
        Optional<List<Matrix>> modes = now.estimate()
                .parameters()
                .flatMap(known -> Parametrisation.of(now.settings()).map(shape -> shape.errorModes(known)));
        if (modes.isEmpty()) {
            return new Unknowns(now.information(), List.of(), modes);
        }
        // The information is Tr(D_aᵀ Σw⁻¹ D_b Σ), which is a sum over the rows of the whitened modes D.
        Matrix noiseRoot = Symmetric.root(now.estimate().noise());
        List<Matrix> whitened = modes.get().stream()
                .map(mode -> Triangular.solveLower(noiseRoot, mode))
                .toList();
        int regressors = now.estimate().theta().columns();
        return new Unknowns(
                Matrix.identity(whitened.size()),
                IntStream.range(0, noiseRoot.rows())
                        .mapToObj(row -> Matrix.of(
                                whitened.size(),
                                regressors,
                                (a, j) -> whitened.get(a).get(row, j)))
                        .toList(),
                modes);
    }

    public int count() {
        return information.rows();
    }

    /** W, such that a controller which is made from the information Λ loses ½ Tr(W Λ⁻¹) a step. */
    public Matrix taskHessian(PlanningContext at) {
        return modes.map(errors -> TaskHessian.along(errors, at.system(), at.cost(), at.lqr(), at.noise()))
                .orElseGet(() -> TaskHessian.partialTrace(at.system(), at.cost(), at.lqr(), at.noise()));
    }
}
