package dev.dualctl.internal.estimate;

import dev.dualctl.internal.archive.Form;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Triangular;

/**
 * The posterior of the unknowns of a known structure, which is normal.
 *
 * @param change p̂, as a column: how far each is from its nominal value
 * @param root the upper triangular root of their information
 * @param misfit for each row of θ, as a column: how much better a free row fits the data, as a share of what chance rarely exceeds
 * @param rows how many rows of data that test rests on; 0 if there are too few for it
 */
public record ParameterEstimate(Matrix change, Matrix root, Matrix misfit, double rows) {
    static final Form<ParameterEstimate> FORM = new Form<>(
            (archive, estimate) -> {
                archive.put("change", estimate.change);
                archive.put("root", estimate.root);
                archive.put("misfit", estimate.misfit);
                archive.put("rows", estimate.rows);
            },
            archive -> new ParameterEstimate(
                    archive.get("change", Matrix.class),
                    archive.get("root", Matrix.class),
                    archive.get("misfit", Matrix.class),
                    archive.get("rows", Double.class)));

    /** S with S Sᵀ equal to their covariance. */
    public Matrix spread() {
        return Triangular.solveUpper(root, Matrix.identity(root.rows()));
    }
}
