package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.estimate.arx.BayesianRegression.Term;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The functions that a {@link Structure} regresses one output on, with the mean and the variance of each before the data. */
final class Terms {
    /** The last Laguerre function has this share of the first one's variance. */
    private static final double DECAY = 0.05;

    /** A gain of the prior's may be off by about this share, whatever its spread says. */
    private static final double GAIN_ERROR = 0.1;

    /** Each input has this many functions of the slowest pole, for a mode far slower than the observer. */
    private static final int TAILS = 2;

    private record PriorKey(int pole, List<Integer> delays) {}

    private final ArxData data;
    private final IncrementLayout layout;
    private final Basis basis;
    private final int output;
    private final Map<PriorKey, List<Term>> priorTerms = new HashMap<>();

    Terms(ArxData data, Basis basis, int output) {
        this.data = data;
        this.basis = basis;
        this.output = output;
        layout = data.information().layout();
    }

    /** Those on the time come first, as {@link BayesianRegression#equation} needs. */
    List<Term> of(Structure structure) {
        int count = structure.functions();
        int pole = structure.pole();
        double decay = StrictMath.pow(DECAY, 1.0 / Math.max(1, count - 1));
        List<Term> terms = new ArrayList<>();
        double a = structure.observerPole();
        terms.add(new Term(
                basis.laguerre(layout.time(), 0, pole, 0),
                Hyperprior.Group.FIRST_READING.after(layout.signals()),
                1 / (1 - a * a),
                0));
        int drift = Hyperprior.Group.DRIFT.after(layout.signals());
        double share = 1;
        if (structure.drifts() && structure.isAllPole()) {
            Basis.Function slope = basis.lags(layout.time(), 0, pole, structure.integrators() + 1);
            terms.add(new Term(slope, drift, 1 / (slope.weights[0] * slope.weights[0]), 0));
        }
        for (int j = 0; j < count && structure.drifts() && !structure.isAllPole(); j++, share *= decay) {
            terms.add(new Term(basis.laguerre(layout.time(), 0, pole, j), drift, share / (1 - a * a), 0));
        }
        for (int signal = 0; signal < layout.signals(); signal++) {

            int delay = layout.driver(signal) < 0 ? 0 : structure.delays().get(layout.driver(signal));
            if (structure.isAllPole() && layout.driver(signal) >= 0) {
                terms.add(new Term(
                        basis.lags(layout.block(signal), delay, pole, structure.integrators() + 1), signal, 1, 0));
                terms.add(new Term(
                        basis.lags(layout.block(signal), delay, pole, structure.integrators() + 2), signal, 1, 0));
                continue;
            }
            share = 1;
            for (int j = 0; j < count; j++, share *= decay) {
                terms.add(
                        signal == output
                                ? new Term(
                                        basis.smoothed(layout.block(signal), pole, j), signal, share / (1 - a * a), 0)
                                : new Term(basis.laguerre(layout.block(signal), delay, pole, j), signal, share, 0));
            }
        }
        terms.add(new Term(
                basis.laguerre(layout.block(output), 0, pole, 0),
                Hyperprior.Group.FAST.after(layout.signals()),
                1 / (1 - a * a),
                0));
        if (!structure.usesPrior()) {
            terms.add(new Term(basis.integrating(layout.block(output), pole, structure.integrators()), output, 0, 1));
            for (int j = 0; j < layout.drivers() && !structure.isAllPole(); j++) {
                for (int index = 0; index < TAILS; index++) {
                    double unit = data.units().get(layout.signal(j), 0) * (1 - a);
                    terms.add(new Term(
                            basis.laguerre(
                                    layout.block(layout.signal(j)),
                                    structure.delays().get(j),
                                    Structure.POLES.size() - 1,
                                    index),
                            Hyperprior.Group.TAIL.after(layout.signals()),
                            1 / (unit * unit),
                            0));
                }
            }
        }
        if (structure.usesPrior()) {
            terms.addAll(priorTerms.computeIfAbsent(new PriorKey(pole, structure.delays()), this::priorTerms));
        }
        return terms;
    }

    /** The prior itself, with each input's gain in doubt, and each direction of its spread. */
    private List<Term> priorTerms(PriorKey key) {
        ArxEstimate.Equation given = priorEquation(key.pole);
        Matrix rows = given.theta().above(given.spread());
        for (int j = 0; j < layout.drivers(); j++) {
            rows = ArxPrior.delayed(
                    rows,
                    layout,
                    j,
                    key.delays.get(j) - given.structure().delays().get(j),
                    1);
        }
        int group = Hyperprior.Group.PRIOR.after(layout.signals());
        List<Term> terms = new ArrayList<>();
        terms.add(new Term(basis.of(rows, 0, 0, layout.input(0)), group, 0, 1));
        for (int j = 0; j < layout.inputs(); j++) {
            terms.add(new Term(basis.of(rows, 0, layout.input(j), layout.lags()), group, GAIN_ERROR * GAIN_ERROR, 1));
        }
        for (int row = 1; row < rows.rows(); row++) {
            terms.add(new Term(basis.of(rows, row, 0, layout.regressors()), group, 1, 0));
        }
        return terms;
    }

    ArxEstimate.Equation priorEquation(int pole) {
        return data.prior().orElseThrow().equation(output, pole);
    }
}
