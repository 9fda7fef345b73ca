package dev.dualctl.internal.design;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Sandwich;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.CostToGo;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.lq.Policy.Segment;
import dev.dualctl.internal.lq.Riccati;
import java.util.ArrayList;
import java.util.List;

/**
 * The best gains for stage weights that are constant between the terms' ends, the energy that they spend, and what it
 * would cost to spend more on probes. Where the cost-to-go has settled, the gain holds for the rest of the segment, so
 * neither time nor memory grows with the horizon. A sweep allocates only when it is the longest so far.
 */
final class RiccatiSweep {
    /** A segment whose cost-to-go has not settled in this many steps holds its gain anyway. */
    private static final int MAX_STEPS = 100_000;

    /** Steps that share a gain. With S = L Lᵀ from the Riccati step, a probe Θ costs Tr(SΘ) and spends Tr(EΘ). */
    private static final class Stretch {
        final double[] gain;
        final double[] inverseRoot;

        /** C = L⁻¹ E L⁻ᵀ, whose large eigenvalues belong to the directions in which energy is cheap. */
        final double[] cheapness;

        long start;
        long steps;

        /** The cost of a unit of energy spent on Θ = L⁻ᵀ C L⁻¹, which leans towards those directions. */
        double price;

        Stretch(int n, int m) {
            gain = new double[m * n];
            inverseRoot = new double[m * m];
            cheapness = new double[m * m];
        }
    }

    /** A policy, and by how much its probes raise the cost under the sweep's stage weights. */
    record Probed(Policy policy, double probeCost) {}

    private final DesignProblem problem;
    private final int n;
    private final int m;
    private final Riccati riccati;
    private final CostToGo spending;
    private final double[] terminalBudget;
    private final double[] initialMoment;
    private final double[] zeros;
    private final double[] scratch;

    /** From the horizon back; the first {@code count} are in use. */
    private final List<Stretch> stretches = new ArrayList<>();

    private int count;
    private boolean settled;
    private double lowestPrice;

    RiccatiSweep(DesignProblem problem) {
        this.problem = problem;
        n = problem.system().states();
        m = problem.system().inputs();
        riccati = new Riccati(problem.system());
        spending = new CostToGo(problem.system(), problem.noise(), Cost.of(problem.budgetWeight(), n));
        terminalBudget = problem.terminalBudget().toArray();
        initialMoment = problem.initialMoment().toArray();
        zeros = new double[m * m];
        scratch = new double[m * m];
    }

    /**
     * Finds the gains, or returns false if the cost has no minimum.
     *
     * @param stageWeights for the steps up to each term's end, and then for those up to the horizon
     */
    boolean run(double[][] stageWeights, double[] terminalWeight, GainSettling settling) {
        riccati.start(terminalWeight);
        count = 0;
        settled = true;
        long time = problem.horizon();
        for (int segment = stageWeights.length - 1; segment >= 0; segment--) {
            long first = segment == 0 ? 0 : problem.terms().get(segment - 1).until();
            for (int done = 1; time > first; done++) {
                Stretch stretch = nextStretch();
                if (!riccati.step(stageWeights[segment], stretch.gain, stretch.inverseRoot)) {
                    return false;
                }
                boolean holds = settling.holds(riccati, segment, done, time - first);
                settled &= holds || done < MAX_STEPS;
                stretch.steps = holds || done == MAX_STEPS ? time - first : 1;
                time -= stretch.steps;
                stretch.start = time;
            }
        }
        return true;
    }

    /** Whether every gain that was held had settled. If not, the gains are usable but need not be the best. */
    boolean settled() {
        return settled;
    }

    /** The energy that the gains spend with no probing. Also prices the probes. */
    double energy() {
        spending.start(terminalBudget);
        lowestPrice = Double.POSITIVE_INFINITY;
        for (int i = 0; i < count; i++) {
            Stretch stretch = stretches.get(i);
            double[] c = stretch.cheapness;
            spending.retreat(stretch.steps, stretch.gain, c);
            Sandwich.add(zeros, stretch.inverseRoot, c, scratch, c, m, m);
            double trace = 0;
            for (int k = 0; k < m; k++) {
                trace += c[k * m + k];
            }
            stretch.price = trace / Kernels.dot(c, c);
            lowestPrice = stretch.price < lowestPrice ? stretch.price : lowestPrice;
        }
        return spending.from(initialMoment);
    }

    /** The least that a unit of probing energy costs. Taking this off the multiplier leaves no minimum. */
    double lowestPrice() {
        return lowestPrice;
    }

    /** The gains with no probing. */
    Policy quiet() {
        return probed(0, 0, 0).policy();
    }

    /** The gains, with {@code energy} spread evenly over the steps before {@code until} that are within the price. */
    Probed probed(double energy, long until, double price) {
        long probing = 0;
        for (int i = 0; i < count; i++) {
            Stretch stretch = stretches.get(i);
            probing += stretch.start < until && stretch.price <= price ? stretch.steps : 0;
        }
        Matrix none = Matrix.zeros(m, m);
        List<Segment> segments = new ArrayList<>(count);
        double cost = 0;
        for (int i = count - 1; i >= 0; i--) {
            Stretch stretch = stretches.get(i);
            Matrix probe = none;
            if (stretch.start < until && stretch.price <= price) {
                double each = energy / (double) probing;
                Matrix c = Matrix.copyOf(m, m, stretch.cheapness, 0);
                probe = Matrix.copyOf(m, m, stretch.inverseRoot, 0).transpose().sandwich(c.times(each / c.dot(c)));
                cost += each * (double) stretch.steps * stretch.price;
            }
            segments.add(new Segment(stretch.steps, Matrix.copyOf(m, n, stretch.gain, 0), probe));
        }
        return new Probed(new Policy(segments), cost);
    }

    private Stretch nextStretch() {
        if (count == stretches.size()) {
            stretches.add(new Stretch(n, m));
        }
        return stretches.get(count++);
    }
}
