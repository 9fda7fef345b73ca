package dev.dualctl;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.analysis.RegressorNames;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.SteadyStateTarget;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The feedback of a control law, as it acts away from the limits and without its probing. It is immutable.
 *
 * <ul>
 *   <li>On states, u = ū − K (x − x̄), where x̄ and ū hold the setpoint.
 *   <li>On outputs it is incremental, u = u[t-1] − K ξ, where ξ holds the past changes of all signals and the errors.
 * </ul>
 */
public final class Law {
    private final ControlLaw law;
    private final Settings settings;

    Law(ControlLaw law, Settings settings) {
        this.law = law;
        this.settings = settings;
    }

    /** {@return a copy of K, with a row for each input and a column for each signal} */
    public double[][] gain() {
        return (isIncremental() ? law.steadyGain().plus(law.target()) : law.steadyGain()).toRows();
    }

    /** {@return the same as a Commons Math matrix} */
    public RealMatrix gainMatrix() {
        return MatrixUtils.createRealMatrix(gain());
    }

    /** {@return what each column of K multiplies} */
    public List<String> signals() {
        return isIncremental() ? RegressorNames.ofOutputFeedback(settings) : RegressorNames.ofState(settings);
    }

    /**
     * {@return x̄ and then ū for a setpoint, or nothing for an incremental law, which holds the setpoint itself} x̄ has an entry for each of the
     * {@link #signals}. {@link Prediction#target} has the point after the limits and the preferred inputs have had their say.
     *
     * @param setpoint one value for each state
     */
    public Optional<double[]> steadyState(double... setpoint) {
        return isIncremental()
                ? Optional.empty()
                : Optional.of(SteadyStateTarget.at(law.target(), Matrix.column(setpoint))
                        .toArray());
    }

    /** {@return whether K gives the change of the inputs} */
    public boolean isIncremental() {
        return law instanceof IncrementalLaw;
    }

    @Override
    public String toString() {
        return isIncremental()
                ? "Law[incremental, on " + law.target().columns() + " signals]"
                : "Law[gain=" + law.steadyGain() + "]";
    }
}
