package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.estimate.arx.BayesianRegression.Term;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Finds the most probable {@link Structure} for one output. It changes one hyperparameter at a time, beginning with the
 * structure of the last update, which is nearly always the best or next to it.
 */
final class StructureSearch {
    /** The search begins at this place in the poles and in the orders, which is also the likeliest before the data. */
    static final int FIRST_POLE = 4;

    private static final int FIRST_ORDER = 3;
    private static final int MIN_ORDER = 1;

    /** The lags must span this many time constants of the observer. */
    private static final double TIME_CONSTANTS = 4.4;

    /** The log of the odds, before the data, against a plant that drifts and for a prior that is of use. */
    private static final double DRIFT_ODDS = 4;

    private static final double PRIOR_ODDS = 8;
    /** The log of the odds against each place away from the first pole and order, and against each integrator. */
    private static final double POLE_ODDS = 0.7;

    private static final double ORDER_ODDS = 0.2;
    private static final double INTEGRATOR_ODDS = 0.5;

    /** A dead time of d steps is as likely as exp(−d / long) / (d + short): few samples can always be fitted by a long one. */
    private static final double SHORT_DELAY = 5;

    private static final double LONG_DELAY = 10;

    private static final int MAX_INTEGRATORS = 2;

    private static final int MAX_SWEEPS = 3;

    /** A change must gain this much in log probability to be worth another sweep. */
    private static final double PROGRESS = 0.5;

    /** A structure with the variances that suit it, and its log probability. */
    record Candidate(Structure structure, BayesianRegression regression, double score) {}

    private final ArxData data;
    private final IncrementLayout layout;
    private final Basis basis;
    private final int output;
    private final Terms terms;

    StructureSearch(ArxData data, Basis basis, int output) {
        this.data = data;
        this.basis = basis;
        this.output = output;
        layout = data.information().layout();
        terms = new Terms(data, basis, output);
    }

    /** The place in {@code Structure.POLES} of the slowest observer that the lags can hold. */
    static int slowestPole(IncrementLayout layout) {
        int pole = Structure.POLES.size() - 1;
        while (pole > 0 && (1 - Structure.POLES.get(pole)) * layout.lags() < TIME_CONSTANTS) {
            pole--;
        }
        return pole;
    }

    /** With a prior, the best structure that uses it meets the best that does not. */
    Candidate best(Optional<Structure> last) {
        Candidate best = climb(last.filter(structure -> !structure.usesPrior()).orElseGet(this::first));
        if (data.information().rows() < layout.lags() && last.isPresent()) {
            // Short data has several explanations, and the last one may be a poor place to begin.
            for (int integrators = 0; integrators <= MAX_INTEGRATORS; integrators++) {
                best = better(best, climb(first().withIntegrators(integrators)));
            }
        }
        if (data.prior().isEmpty()) {
            return best;
        }
        return better(best, climb(last.filter(Structure::usesPrior).orElseGet(this::firstWithPrior)));
    }

    /** The log of the Bayes factor for an input's effect on this output. */
    double effect(Candidate best, int input) {
        List<Term> others = terms.of(best.structure).stream()
                .filter(term -> inputOf(term) != input)
                .toList();
        return best.regression.logEvidence()
                - regression(best.structure, others).logEvidence();
    }

    /** The log of the odds of a structure against a plant at rest, or one that drifts, on which no input acts. */
    double motion(Candidate best) {
        double rest = Double.NEGATIVE_INFINITY;
        for (int pole = first().pole(); pole >= 0; pole -= 2) {
            for (boolean drifts : List.of(false, true)) {
                Structure still = first().withShape(pole, FIRST_ORDER).withDrift(drifts);
                List<Term> unmoved = terms.of(still).stream()
                        .filter(term -> inputOf(term) < 0)
                        .toList();
                rest = Math.max(rest, regression(still, unmoved).refit().logEvidence() + logOdds(still));
            }
        }
        return best.score - rest;
    }

    /** The input whose past a term is on, or a negative number. */
    private int inputOf(Term term) {
        return term.function().first < layout.regressors()
                ? term.function().first / layout.lags() - layout.outputs()
                : -1;
    }

    private Structure first() {
        int pole = Math.min(FIRST_POLE, slowestPole(layout));
        List<Integer> delays = Collections.nCopies(layout.drivers(), 0);
        Structure plain = new Structure(pole, FIRST_ORDER, 0, delays, false, false, Matrix.column(), 0);
        return hyperprior(plain).centred(plain);
    }

    private Structure firstWithPrior() {
        Structure given = terms.priorEquation(FIRST_POLE).structure();
        int pole = Math.min(given.pole(), slowestPole(layout));
        Structure plain = new Structure(pole, FIRST_ORDER, 0, given.delays(), false, true, Matrix.column(), 0);
        return hyperprior(plain).centred(plain);
    }

    private Candidate climb(Structure from) {
        Candidate best = fit(from, 2);
        for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
            double before = best.score;
            for (int input = 0; input < layout.drivers(); input++) {
                best = bestDelay(best, input, sweep == 0 && data.thorough() && !from.usesPrior());
            }
            for (Structure neighbour : neighbours(best.structure)) {
                best = better(best, fit(neighbour, 2));
            }
            if (best.score < before + PROGRESS) {
                break;
            }
        }
        return best;
    }

    /** Dead times are ranked with the variances as they are, and only the winner gets its own. */
    private Candidate bestDelay(Candidate now, int input, boolean everywhere) {
        int present = now.structure.delays().get(input);
        int longest = (int) Math.min(data.samples(), layout.lags() * 3L / 4);
        Structure scanned =
                everywhere ? hyperprior(now.structure).widened(now.structure, layout.signal(input)) : now.structure;
        Candidate rival = null;
        for (int delay = 0; delay <= Math.max(longest, present); delay++) {
            if (delay != present && (everywhere || Math.abs(delay - present) <= 2)) {
                Candidate next = fit(scanned.withDelay(input, delay), 0);
                rival = rival == null ? next : better(rival, next);
            }
        }
        return rival == null ? now : better(now, fit(rival.structure, 2));
    }

    private List<Structure> neighbours(Structure of) {
        List<Structure> all = new ArrayList<>();
        for (int[] move : new int[][] {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}}) {
            int pole = of.pole() + move[0];
            int order = of.order() + move[1];
            if (pole >= 0 && pole <= slowestPole(layout) && order >= MIN_ORDER && order < Structure.ORDERS.size()) {
                all.add(of.withShape(pole, order));
            }
        }
        for (int count : new int[] {of.integrators() - 1, of.integrators() + 1}) {
            if (count >= 0 && count <= MAX_INTEGRATORS && !of.usesPrior()) {
                all.add(of.withIntegrators(count));
            }
        }
        if (data.samples() < 2L * layout.lags() || data.thorough()) {
            all.add(of.withDrift(!of.drifts()));
        }
        return all;
    }

    private Candidate fit(Structure structure, int rounds) {
        BayesianRegression regression = regression(structure, terms.of(structure));
        for (int round = 0; round < rounds; round++) {
            regression.refit();
        }
        return new Candidate(
                regression.variancesOf(structure), regression, regression.logEvidence() + logOdds(structure));
    }

    private double logOdds(Structure structure) {
        double sum = (structure.usesPrior() ? PRIOR_ODDS : 0) - (structure.drifts() ? DRIFT_ODDS : 0);
        sum -= POLE_ODDS * Math.abs(structure.pole() - FIRST_POLE)
                + ORDER_ODDS * Math.abs(structure.order() - FIRST_ORDER);
        sum -= INTEGRATOR_ODDS * structure.integrators();
        for (int j = 0; j < layout.drivers(); j++) {
            int delay = structure.delays().get(j);
            sum -= structure.usesPrior()
                    ? Math.abs(delay
                            - terms.priorEquation(structure.pole())
                                    .structure()
                                    .delays()
                                    .get(j))
                    : StrictMath.log(1 + delay / SHORT_DELAY) + delay / LONG_DELAY;
        }
        return sum;
    }

    private BayesianRegression regression(Structure structure, List<Term> on) {
        return new BayesianRegression(
                on,
                layout.output(output),
                basis.energy(output),
                data.information().rows(),
                hyperprior(structure),
                structure);
    }

    private Hyperprior hyperprior(Structure structure) {
        return new Hyperprior(
                output,
                layout,
                data.units(),
                data.minNoise().get(output, 0),
                structure.drifts(),
                structure.usesPrior());
    }

    private static Candidate better(Candidate one, Candidate other) {
        return other.score > one.score || Double.isNaN(one.score) ? other : one;
    }
}
