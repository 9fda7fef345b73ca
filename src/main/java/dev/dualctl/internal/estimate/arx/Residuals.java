package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.sense.IncrementLayout;
import org.jspecify.annotations.Nullable;

/** Holds rows against an estimate. It allocates nothing for a row. */
final class Residuals {
    private final ArxEstimate estimate;
    private final IncrementLayout layout;
    private final double[][] theta;
    private final double[][][] spread;
    private final double[] residuals;

    /** zᵀΛ⁻¹z: the variance that the error of θ̂ adds to a prediction, over that of the noise. */
    private final double[] leverage;

    Residuals(ArxEstimate estimate) {
        this.estimate = estimate;
        layout = estimate.layout();
        theta = estimate.theta().toRows();
        spread = estimate.equations().stream().map(one -> one.spread().toRows()).toArray(double[][][]::new);
        residuals = new double[layout.controlled()];
        leverage = new double[layout.controlled()];
    }

    ArxEstimate estimate() {
        return estimate;
    }

    void take(double[] row) {
        for (int i = 0; i < residuals.length; i++) {
            residuals[i] = row[layout.output(i)] - Kernels.dot(theta[i], row, 0);
            double variance = 0;
            for (double[] direction : spread[i]) {
                double part = Kernels.dot(direction, row, 0);
                variance += part * part;
            }
            leverage[i] = variance / estimate.equations().get(i).noise();
        }
    }

    double of(int output) {
        return residuals[output];
    }

    /** A residual's square over its variance. */
    double normalised(int output) {
        return residuals[output]
                * residuals[output]
                / (estimate.equations().get(output).noise() * (1 + leverage[output]));
    }

    double largestNormalised() {
        double largest = 0;
        for (int i = 0; i < residuals.length; i++) {
            largest = Math.max(largest, normalised(i));
        }
        return largest;
    }

    double largestLeverage() {
        double largest = 0;
        for (double one : leverage) {
            largest = Math.max(largest, one);
        }
        return largest;
    }

    /** The part of an output's predicted increment that is due to the inputs. */
    double commanded(int output, double[] row) {
        return Kernels.dot(theta[output], row, layout.input(0), layout.regressors());
    }

    /** Only the estimate is kept. */
    static @Nullable Residuals declare(Archive archive, String name, @Nullable Residuals present) {
        ArxEstimate saved = archive.nullable(name, present == null ? null : present.estimate, ArxEstimate.class);
        return archive.restores() && saved != null ? new Residuals(saved) : present;
    }
}
