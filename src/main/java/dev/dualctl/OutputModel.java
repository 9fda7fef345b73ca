package dev.dualctl;

import dev.dualctl.internal.analysis.PlantResponse;
import dev.dualctl.internal.analysis.RegressorNames;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Settings;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * The model of a plant whose state is not measured. It predicts each output's next change from the past changes of all signals,
 * Δy⁺ = θ̂ z + e. Outputs and inputs are numbered from 0, and measured disturbances count as further inputs.
 */
public final class OutputModel implements Model {
    private final ArxEstimate estimate;
    private final Settings settings;

    OutputModel(ArxEstimate estimate, Settings settings) {
        this.estimate = estimate;
        this.settings = settings;
    }

    @Override
    public double[][] theta() {
        return estimate.theta().toRows();
    }

    @Override
    public List<String> regressors() {
        return RegressorNames.ofIncrements(settings);
    }

    @Override
    public long samples() {
        return estimate.samples();
    }

    /**
     * {@return the covariance of one row of θ̂} It stands in for Λ, which does not exist here, since the model's structure
     * leaves only some directions free.
     *
     * @param output the row
     */
    public double[][] covariance(int output) {
        Matrix spread = estimate.equations().get(output).spread();
        return spread.transpose().times(spread).toRows();
    }

    /** {@return how far each output, in a row, moves in the end for a unit step of each input} It means little with an integrator. */
    public double[][] steadyGain() {
        return new PlantResponse(estimate).steadyGain().toRows();
    }

    /**
     * {@return the dead time in steps, or nothing while the data shows no sure effect}
     *
     * @param output its number
     * @param input its number
     */
    public OptionalInt deadTime(int output, int input) {
        return new PlantResponse(estimate).deadTime(checkedOutput(output), checkedInput(input));
    }

    /**
     * {@return an output at each step, after a unit step of an input at step 0}
     *
     * @param output its number
     * @param input its number
     * @param steps how many values
     */
    public double[] stepResponse(int output, int input, int steps) {
        return new PlantResponse(estimate).step(checkedInput(input), steps).toRows()[checkedOutput(output)];
    }

    private int checkedOutput(int output) {
        return Objects.checkIndex(output, estimate.layout().controlled());
    }

    private int checkedInput(int input) {
        return Objects.checkIndex(input, estimate.layout().drivers());
    }

    @Override
    public String toString() {
        return "OutputModel[steadyGain=" + new PlantResponse(estimate).steadyGain() + ", samples=" + samples() + "]";
    }
}
