package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A copy of all that an {@link ArxEstimator} knows. It is cheap to take on the loop, and is turned into an estimate elsewhere.
 *
 * @param samples the number of rows seen
 * @param units a plausible size for each output and each input
 * @param minNoise the variance of each output that its sensor's resolution alone causes
 * @param last the estimate in use, from whose structures the search begins
 * @param knownEffects the least that each of the estimate's effects is, as a column
 * @param signOdds the log of the odds, before the data, that each input's lasting effect on each output is positive
 */
public record ArxData(
        Information information,
        long samples,
        Matrix units,
        Matrix minNoise,
        Optional<ArxPrior> prior,
        Optional<ArxEstimate> last,
        Matrix knownEffects,
        Matrix signOdds,
        Scope scope) {

    /** How widely the structure is searched for. */
    public enum Scope {
        /** No other dead time and no higher order. On new ground, those would only be fitted to the plant's curvature. */
        NARROW,
        /** Dead times next to the last ones. */
        USUAL,
        /** Every dead time. */
        THOROUGH
    }

    /** A prior names the inputs' effects, so the data need not show them. */
    private static final double GIVEN_EFFECT = 1000;

    /** The noise of the row that is added to the data, in tolerances. Real noise or one load outweighs it. */
    private static final double DITHER = 1e-3;

    public ArxEstimate estimate() {
        IncrementLayout layout = information.layout();
        double[][] sums = information.withSensorNoise(units.times(DITHER));
        Basis basis = new Basis(layout, sums);
        List<Structure> structures = new ArrayList<>();
        double[] effects = knownEffects.toArray();
        for (int i = 0; i < layout.controlled(); i++) {
            int output = i;
            StructureSearch search = new StructureSearch(this, basis, output);
            StructureSearch.Candidate best = search.best(
                    last.map(estimate -> estimate.equations().get(output).structure()));
            structures.add(best.structure());

            for (int j = 0; j < effects.length; j++) {
                if (knownEffects.get(j, 0) <= ArxEstimate.SURE) {
                    double effect = best.structure().usesPrior() ? GIVEN_EFFECT : search.effect(best, j);
                    // An input that has answered keeps its feedback for as long as the odds are on its side.
                    boolean hadAnswered = last.isPresent() && last.get().hasAnswered(j) && effect > 0;
                    effects[j] = Math.max(
                            effects[j], hadAnswered ? Math.max(effect, Math.nextUp(ArxEstimate.SURE)) : effect);
                }
            }
        }
        return new ArxEstimate(equations(structures, sums), samples, Matrix.column(effects));
    }

    /** A logged estimate from this data, with its spreads again; nothing if its structures do not suit the data. */
    public Optional<ArxEstimate> withErrors(ArxEstimate logged) {
        List<Structure> structures = logged.equations().stream()
                .map(ArxEstimate.Equation::structure)
                .limit(information.layout().controlled())
                .toList();
        if (prior.isEmpty() && structures.stream().anyMatch(Structure::usesPrior)) {
            return Optional.empty();
        }
        List<ArxEstimate.Equation> fitted = equations(structures, information.withSensorNoise(units.times(DITHER)));
        List<ArxEstimate.Equation> whole = IntStream.range(0, fitted.size())
                .mapToObj(i -> new ArxEstimate.Equation(
                        logged.equations().get(i).structure(),
                        logged.equations().get(i).theta(),
                        fitted.get(i).spread()))
                .toList();
        return Optional.of(new ArxEstimate(whole, logged.samples(), logged.effects()));
    }

    /** On a basis of their own, so that their bits do not depend on what else was tried. */
    private List<ArxEstimate.Equation> equations(List<Structure> structures, double[][] sums) {
        IncrementLayout layout = information.layout();
        Basis basis = new Basis(layout, sums);
        return IntStream.range(0, layout.outputs())
                .mapToObj(i -> i < structures.size()
                        ? new StructureSearch(this, basis, i).equation(structures.get(i))
                        : randomWalk(layout, basis.energy(i) / (1 + information.rows())))
                .toList();
    }

    /** A disturbance is expected to stay where it is. One that was expected to swing back would be only partly fed forward. */
    private static ArxEstimate.Equation randomWalk(IncrementLayout layout, double variance) {
        Structure structure = new Structure(
                0, 0, 0, Collections.nCopies(layout.drivers(), 0), false, false, Matrix.column(), variance);
        Matrix none = Matrix.zeros(1, layout.regressors());
        return new ArxEstimate.Equation(structure, none, none);
    }
}
