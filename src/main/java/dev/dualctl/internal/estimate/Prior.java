package dev.dualctl.internal.estimate;

import dev.dualctl.internal.archive.Form;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Optional;

/**
 * The prior on θ in y = θ (1, z) + w as a normal distribution: the user's model, or what was learnt before the
 * plant changed. The data may overrule it.
 *
 * @param theta the centre, offset first
 * @param root R with RᵀR = Λ₀, upper triangular; zero where nothing is known
 * @param noise Σw, where there is a reason to expect one
 * @param parameters what was learnt of a known structure before the plant changed
 */
public record Prior(Matrix theta, Matrix root, Optional<Matrix> noise, Optional<ParameterEstimate> parameters) {
    static final Form<Prior> FORM = new Form<>(
            (archive, prior) -> {
                archive.put("theta", prior.theta);
                archive.put("root", prior.root);
                archive.optional("noise", prior.noise, Matrix.class);
                archive.optional("parameters", prior.parameters, ParameterEstimate.FORM);
            },
            archive -> new Prior(
                    archive.get("theta", Matrix.class),
                    archive.get("root", Matrix.class),
                    archive.optional("noise", Optional.empty(), Matrix.class),
                    archive.optional("parameters", Optional.empty(), ParameterEstimate.FORM)));

    public Prior(Matrix theta, Matrix root, Optional<Matrix> noise) {
        this(theta, root, noise, Optional.empty());
    }

    /** An estimate as the prior for the data that follows it. */
    static Prior of(Estimate estimate) {
        Matrix theta = estimate.offset().beside(estimate.withoutOffset().theta());
        int skip = estimate.affine() ? 0 : 1;
        Matrix root = Matrix.of(
                theta.columns(),
                theta.columns(),
                (i, j) -> i < skip || j < skip ? 0 : estimate.root().get(i - skip, j - skip));
        return new Prior(theta, root, Optional.of(estimate.noise()), estimate.parameters());
    }

    Prior withoutOffsetInformation() {
        return new Prior(
                theta, Matrix.of(root.rows(), root.rows(), (i, j) -> i == 0 ? 0 : root.get(i, j)), noise, parameters);
    }

    /** The prior as rows (1, z, y) of a regression, weighted by {@code trust}, and the offset's also by its own. */
    Matrix rows(double trust, double offsetTrust) {
        Matrix rows = root.beside(root.times(theta.transpose()));
        double first = Math.sqrt(trust * offsetTrust);
        double others = Math.sqrt(trust);
        return Matrix.of(rows.rows(), rows.columns(), (i, j) -> rows.get(i, j) * (i == 0 ? first : others));
    }
}
