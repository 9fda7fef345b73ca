package dev.dualctl;

import dev.dualctl.internal.analysis.RegressorNames;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.estimate.Parametrisation;
import dev.dualctl.internal.settings.Settings;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The model x⁺ = A x + B u + c + w of a plant whose state is measured, with θ̂ = [A B]. With a {@code history}, past states and
 * inputs stand between x and u. The error of θ̂ is normal, with the covariance Λ⁻¹ ⊗ Σw. With a known structure, Λ is only a mean over
 * the rows of θ̂.
 */
public final class StateModel implements Model {
    /**
     * One uncertain number of a known structure.
     *
     * @param name the one that it was given, or an entry's place such as {@code A[2,1]}
     * @param value its estimate
     * @param deviation the standard deviation of that estimate's error
     */
    public record Parameter(String name, double value, double deviation) {}

    private final Estimate estimate;
    private final Settings settings;

    StateModel(Estimate estimate, Settings settings) {
        this.estimate = estimate;
        this.settings = settings;
    }

    @Override
    public double[][] theta() {
        return estimate.withoutOffset().theta().toRows();
    }

    @Override
    public List<String> regressors() {
        return Stream.concat(RegressorNames.ofState(settings).stream(), settings.inputs().stream())
                .toList();
    }

    @Override
    public long samples() {
        return estimate.samples();
    }

    /** {@return the information Λ on the regressors, the prior's included} */
    public double[][] information() {
        return estimate.withoutOffset().information().toRows();
    }

    /** {@return the same as a Commons Math matrix} */
    public RealMatrix informationMatrix() {
        return MatrixUtils.createRealMatrix(information());
    }

    /** {@return c, which is zero unless there is a setpoint or the prior has an offset} */
    public double[] offset() {
        return estimate.offset().toArray();
    }

    /** {@return Σw, the covariance of w, as given or as estimated} */
    public double[][] noise() {
        return estimate.noise().toRows();
    }

    /** {@return the standard deviation of each entry of θ̂, which is 0 where the prior gives it as known} */
    public double[][] deviations() {
        return Models.deviations(estimate.withoutOffset(), settings).toRows();
    }

    /** {@return the prior's parameters and then its uncertain entries, as they are estimated; none unless it has a known structure} */
    public List<Parameter> parameters() {
        return Parametrisation.readings(estimate, settings).stream()
                .map(one -> new Parameter(one.name(), one.value(), one.deviation()))
                .toList();
    }

    @Override
    public String toString() {
        return "StateModel[theta=" + estimate.withoutOffset().theta() + ", samples=" + samples() + "]";
    }
}
