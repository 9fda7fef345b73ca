package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.archive.Form;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;

/**
 * A change of dead time and gain, on one input or on all. As a prior, it is the estimate from before with that change.
 *
 * @param input the one that changed, or {@link #ALL}
 * @param delay the steps of dead time that were gained
 * @param rows how many of the latest rows show it
 */
public record PlantChange(ArxEstimate before, int input, int delay, double gain, int rows) implements ArxPrior {
    static final int ALL = -1;

    static final Form<PlantChange> FORM = new Form<>(
            (archive, change) -> {
                archive.put("before", change.before);
                archive.count("input", change.input);
                archive.count("delay", change.delay);
                archive.number("gain", change.gain);
                archive.count("rows", change.rows);
            },
            archive -> new PlantChange(
                    archive.get("before", ArxEstimate.class),
                    archive.count("input", ALL),
                    archive.count("delay", 0),
                    archive.number("gain", 1),
                    archive.count("rows", 0)));

    /** A change of an unknown kind. */
    static PlantChange unknown(ArxEstimate before, int rows) {
        return new PlantChange(before, ALL, 0, 1, rows);
    }

    @Override
    public ArxEstimate.Equation equation(int output, int pole) {
        ArxEstimate.Equation old = before.equations().get(output);
        IncrementLayout layout = before.layout();
        Structure structure = old.structure();
        Matrix weights = old.theta().above(old.spread());
        for (int j = 0; j < layout.inputs(); j++) {
            if (input == ALL || input == j) {
                int late = structure.delays().get(j) + delay;
                structure = structure.withDelay(j, Math.max(0, Math.min(layout.lags() - 1, late)));
                weights = ArxPrior.delayed(weights, layout, j, delay, gain);
            }
        }
        return new ArxEstimate.Equation(
                structure,
                weights.block(0, 0, 1, weights.columns()),
                weights.block(1, 0, weights.rows() - 1, weights.columns()));
    }
}
