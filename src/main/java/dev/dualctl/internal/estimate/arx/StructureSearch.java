package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.estimate.arx.ArxData.Scope;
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

    /** The lags must span this many time constants of the observer. */
    private static final double TIME_CONSTANTS = 4.4;

    /** The log of the odds, before the data, against a plant that drifts and for a prior that is of use. */
    private static final double DRIFT_ODDS = 3;

    private static final double PRIOR_ODDS = 8;
    /** The log of the odds against each place away from the first pole and order, and against each integrator. */
    private static final double POLE_ODDS = 0.7;

    private static final double ORDER_ODDS = 0.2;
    private static final double INTEGRATOR_ODDS = 0.5;

    /** The same against each integrator where an input is denied its effect: the plant would have wandered off just as it was moved. */
    private static final double WANDER_ODDS = 3;

    /** A dead time of d steps is as likely as exp(−d / long) / (d + short): few samples can always be fitted by a long one. */
    private static final double SHORT_DELAY = 5;

    private static final double LONG_DELAY = 10;

    private static final int MAX_INTEGRATORS = 2;

    private static final int MAX_SWEEPS = 3;

    /** All-pole structures are tried for at most this many pairs of an input and an output. With more, a design would take seconds. */
    private static final int MAX_ALL_POLE_PATHS = 4;

    /** A change must gain this much in log probability to be worth another sweep. */
    private static final double PROGRESS = 0.5;

    /** A structure with the variances that suit it, and its log probability. */
    record Candidate(Structure structure, BayesianRegression regression, double score) {}

    private final ArxData data;
    private final IncrementLayout layout;
    private final Basis basis;
    private final int output;
    private final Terms terms;

    private final Hyperprior withPrior;
    private final Hyperprior withoutPrior;

    /** The input that this search takes to have no effect, or −1. */
    private final int idle;

    StructureSearch(ArxData data, Basis basis, int output) {
        this(data, basis, output, -1);
    }

    private StructureSearch(ArxData data, Basis basis, int output, int idle) {
        this.idle = idle;
        this.data = data;
        this.basis = basis;
        this.output = output;
        layout = data.information().layout();
        terms = new Terms(data, basis, output);
        withPrior = new Hyperprior(output, layout, data.units(), data.minNoise().get(output, 0), true);
        withoutPrior =
                new Hyperprior(output, layout, data.units(), data.minNoise().get(output, 0), false);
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
    Candidate best(Optional<Structure> before) {
        // One from the log of an earlier release may have fewer scales.
        Optional<Structure> last = before.filter(
                structure -> structure.scales().rows() == first().scales().rows());
        Candidate best = climb(last.filter(structure -> !structure.usesPrior()).orElseGet(this::first));
        boolean isShort =
                data.information().rows() < (triesAllPole() ? 2 : 1) * layout.lags() && data.scope() == Scope.THOROUGH;
        if (last.isPresent() && (isShort || best.structure.isAllPole()) && data.scope() != Scope.NARROW) {
            // Short data has several explanations, and the last one may be a poor place to begin.
            Structure found = best.structure;
            for (int integrators = 0; integrators <= MAX_INTEGRATORS; integrators++) {
                best = better(best, climb(first().withIntegrators(integrators).withDrift(found.drifts())));
            }
            best = isShort && triesAllPole() ? better(best, climb(bestAllPole(found).structure)) : best;
        }
        if (data.prior().isEmpty()) {
            return best;
        }
        return better(best, climb(last.filter(Structure::usesPrior).orElseGet(this::firstWithPrior)));
    }

    /**
     * The log of the Bayes factor for an input's effect on this output. The rival, in which the input has none, gets a search of its
     * own, so that a plant that drifts by itself is not taken for one that answers.
     */
    double effect(Candidate best, int input) {
        StructureSearch without = new StructureSearch(data, basis, output, input);
        Structure undelayed = best.structure.withDelay(input, 0);
        Candidate same = without.fit(undelayed, 2);
        double effect = best.score - logOdds(best.structure) - same.regression.logEvidence();
        if (effect <= 0) {
            return effect;
        }
        Candidate rival = without.climb(undelayed);
        rival = triesAllPole() ? better(rival, without.climb(without.bestAllPole(undelayed).structure)) : rival;
        return Math.min(effect, best.score + logOdds(undelayed) - logOdds(best.structure) - rival.score);
    }

    /** The posterior under a structure and its variances. */
    ArxEstimate.Equation equation(Structure structure) {
        return regression(structure, terms.of(structure)).equation(structure, layout.regressors());
    }

    private boolean triesAllPole() {
        return layout.controlled() * layout.drivers() <= MAX_ALL_POLE_PATHS;
    }

    /** Tries every other pole and each number of integrators, with the best dead times for each. */
    private Candidate bestAllPole(Structure from) {
        List<Candidate> all = new ArrayList<>();
        for (int pole = slowestPole(layout); pole >= 0; pole -= 2) {
            for (int integrators = 0; integrators < MAX_INTEGRATORS; integrators++) {
                Structure plain =
                        from.withShape(pole, 0).withIntegrators(integrators).withDrift(true);
                Candidate next = fit(hyperprior(plain).centred(plain), 2);
                for (int input = 0; input < layout.drivers() && idle < 0; input++) {
                    next = bestDelay(next, input, true);
                }
                all.add(better(next, fit(next.structure.withDrift(false), 1)));
            }
        }
        return all.stream().reduce(StructureSearch::better).orElseThrow();
    }

    /** The input whose past a term is on, or a negative number. */
    private int inputOf(Term term) {
        return term.function().first < layout.regressors()
                ? term.function().first / layout.lags() - layout.outputs()
                : -1;
    }

    private Structure first() {
        int pole = Math.min(FIRST_POLE, slowestPole(layout));
        List<Integer> delays = data.last()
                .filter(last -> data.scope() == Scope.NARROW)
                .map(last -> last.equations().get(output).structure().delays())
                .orElse(Collections.nCopies(layout.drivers(), 0));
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
            for (int input = 0; input < layout.drivers() && idle < 0; input++) {
                best = bestDelay(best, input, sweep == 0 && data.scope() == Scope.THOROUGH && !from.usesPrior());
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
        if (data.scope() == Scope.NARROW) {
            return now;
        }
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
            if (pole >= 0
                    && pole <= slowestPole(layout)
                    && order >= (of.usesPrior() || !triesAllPole() ? 1 : 0)
                    && order < Structure.ORDERS.size()) {
                all.add(of.withShape(pole, order));
            }
        }
        if (of.isAllPole()) {
            all.add(of.withShape(of.pole(), FIRST_ORDER));
        }
        for (int count : new int[] {of.integrators() - 1, of.integrators() + 1}) {
            if (count >= 0 && count <= MAX_INTEGRATORS && !of.usesPrior()) {
                all.add(of.withIntegrators(count));
            }
        }
        if (data.samples() < 2L * layout.lags() || data.scope() == Scope.THOROUGH) {
            all.add(of.withDrift(!of.drifts()));
        }
        all.removeIf(structure -> structure.isAllPole() && structure.integrators() == MAX_INTEGRATORS);
        all.removeIf(
                structure -> data.scope() == Scope.NARROW && structure.order() > Math.max(of.order(), FIRST_ORDER));
        return all;
    }

    private Candidate fit(Structure structure, int rounds) {
        List<Term> all = terms.of(structure);
        BayesianRegression regression = regression(
                structure,
                idle < 0
                        ? all
                        : all.stream().filter(term -> inputOf(term) != idle).toList());
        for (int round = 0; round < rounds; round++) {
            regression.refit();
        }
        return new Candidate(
                regression.variancesOf(structure),
                regression,
                regression.logEvidence() + logOdds(structure) + signOdds(regression));
    }

    /** What it costs a fit to have a sign that is not expected. */
    private double signOdds(BayesianRegression regression) {
        double sum = 0;
        for (int j = 0; j < layout.inputs(); j++) {
            double odds = data.signOdds().get(output, j);
            sum -= odds != 0 && odds * regression.sumOfWeights(layout.input(j), layout.lags()) < 0 ? Math.abs(odds) : 0;
        }
        return sum;
    }

    private double logOdds(Structure structure) {
        double sum = (structure.usesPrior() ? PRIOR_ODDS : 0) - (structure.drifts() ? DRIFT_ODDS : 0);
        sum -= POLE_ODDS * Math.abs(structure.pole() - FIRST_POLE)
                + ORDER_ODDS * (structure.isAllPole() ? 0 : Math.abs(structure.order() - FIRST_ORDER));
        sum -= (idle < 0 ? INTEGRATOR_ODDS : WANDER_ODDS) * structure.integrators();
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
        return structure.usesPrior() ? withPrior : withoutPrior;
    }

    private static Candidate better(Candidate one, Candidate other) {
        return other.score > one.score || Double.isNaN(one.score) ? other : one;
    }
}
