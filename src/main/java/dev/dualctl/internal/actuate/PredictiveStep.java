package dev.dualctl.internal.actuate;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Limits;
import java.util.Arrays;

/**
 * Moves a law to its {@link Target}, and corrects its input as little as its {@link Constraints} allow. While the law alone keeps to them, it changes no bit.
 * The probe comes after the correction, so that it still acts on an input that is at its limit, and is scaled down to what
 * the states' limits leave room for. A step allocates nothing.
 */
final class PredictiveStep {

    private final Limits limits;
    private final HeldInputs held;
    private final Target target;
    private final double[] departure;
    private final double[] asked;

    private QuadraticProgram program = new QuadraticProgram(0);
    private Constraints constraints = Constraints.NONE;
    private Matrix periodic = Matrix.zeros(0, 0);
    private long origin;
    private BoundedProduct screen = new BoundedProduct(Constraints.NONE.free(), 0);
    private double[][] free = {};
    private double[] radii = {};
    private double[] min = {};
    private double[] max = {};
    private double[] now = {};
    private double[] correction = {};
    private double[] values = {};
    private double[] lower = {};
    private double[] upper = {};
    private double[] ofProbe = {};

    PredictiveStep(Limits limits, HeldInputs held, Target target) {
        this.limits = limits;
        this.held = held;
        this.target = target;
        departure = new double[limits.inputMin().rows()];
        asked = new double[departure.length];
    }

    void adopt(ControlLaw law) {
        Constraints next = law.constraints();
        constraints = next;
        target.adopt(next);
        periodic = law.periodic();
        origin = law.origin();
        int rows = next.free().rows();
        double[][] bounds = next.bounds().transpose().toRows();
        program = program.capacity() < rows ? new QuadraticProgram(rows) : program;
        program.pose(next.correction(), bounds[2]);
        // The errors, the levels, the setpoint and the 1 are the large entries of w.
        screen = new BoundedProduct(next.free(), 2 * limits.stateMin().rows() + departure.length + 1);
        radii = new double[rows];
        free = next.free().toRows();
        min = bounds[0];
        max = bounds[1];
        now = new double[next.free().columns()];
        correction = new double[next.correction().columns()];
        values = new double[rows];
        lower = new double[rows];
        upper = new double[rows];
        ofProbe = new double[rows];
    }

    /**
     * Corrects {@code input}, which is the law's answer, and the {@code probe} that it contains.
     *
     * @param signals what the law's gain acts on
     * @param last the input that the rates are measured from
     * @param quiet whether probing is suspended
     */
    void correct(
            double[] signals,
            double[] reference,
            double[] last,
            double[] input,
            double[] probe,
            long step,
            boolean quiet) {

        if (constraints.isEmpty()) {
            return;
        }
        System.arraycopy(signals, 0, now, 0, signals.length);
        System.arraycopy(reference, 0, now, signals.length, reference.length);
        for (int j = 0; j < input.length; j++) {
            departure[j] = input[j] - Kernels.dot(free[j], now, 0);
            double rate = limits.inputRate().get(j, 0);
            // After a change of the limits, an input may be further outside its range than its rate.
            double least = Math.min(last[j] + rate, Math.max(limits.inputMin().get(j, 0), last[j] - rate));
            double most = Math.max(last[j] - rate, Math.min(limits.inputMax().get(j, 0), last[j] + rate));
            min[j] = Math.max(least, Math.min(most, constraints.reach(j, -1)));
            max[j] = Math.min(most, Math.max(least, constraints.reach(j, 1)));
        }
        if (constraints.target().isEmpty()) {
            keepLimits(input, probe, step, quiet);
            return;
        }
        TargetProblem problem = constraints.target().get();
        Kernels.copy(input, asked);
        target.choose(problem, now);
        Kernels.add(input, 1, target.addition(), input);
        narrowHeldInputs(problem);
        keepLimits(input, probe, step, quiet);
        for (int pair = 0; pair < problem.opposites().rows(); pair++) {
            cancel(problem, pair, input);
        }
        for (int j = 0; j < input.length; j++) {
            input[j] = held.pushing(j, input[j], asked[j]);
        }
    }

    /** An input in manual is bounded at this step only, since the next law will leave it alone. */
    private void narrowHeldInputs(TargetProblem problem) {
        for (int row = 0; row < constraints.firstStateRow(); row++) {
            int input = (int) problem.inputOfRow().get(row, 0);
            if (row < departure.length) {
                min[row] = held.narrowed(row, min[row]);
                max[row] = held.narrowed(row, max[row]);
            } else if (input >= 0) {
                min[row] = held.isManual(input)
                        ? Double.NEGATIVE_INFINITY
                        : held.narrowed(input, constraints.bounds().get(row, 0));
                max[row] = held.isManual(input)
                        ? Double.POSITIVE_INFINITY
                        : held.narrowed(input, constraints.bounds().get(row, 1));
            }
        }
    }

    /** Takes from two opposite inputs what they undo of each other, as a split range would. */
    private void cancel(TargetProblem problem, int pair, double[] input) {
        int first = (int) problem.opposites().get(pair, 0);
        int second = (int) problem.opposites().get(pair, 1);
        double ratio = problem.opposites().get(pair, 2);
        double firstRest = problem.preferred().get(first, 0);
        double secondRest = problem.preferred().get(second, 0);
        double one = limits.clamp(first, input[first]) - firstRest;
        double other = (limits.clamp(second, input[second]) - secondRest) / ratio;
        if (one * other > 0 && !held.isHeld(first) && !held.isHeld(second)) {
            double common = Math.abs(one) < Math.abs(other) ? one : other;
            input[first] = firstRest + (one - common);
            input[second] = secondRest + ratio * (other - common);
        }
    }

    private void keepLimits(double[] input, double[] probe, long step, boolean quiet) {
        if (constraints.foresight().isPresent() && periodic.columns() > 0 && !quiet) {
            correctWithWave(constraints.foresight().get(), Math.floorMod(step - origin, periodic.columns()), input);
            return;
        }
        screen.bound(now, values, radii);
        addDepartures();
        if (!mayBeViolated()) {
            return;
        }
        Kernels.add(departure, -1, probe, departure);
        predict();
        boolean corrected = mayBeViolated() && solve();
        double share = roomFor(probe);
        for (int j = 0; j < input.length && (corrected || share < 1); j++) {
            probe[j] *= share;
            input[j] = Math.max(min[j], Math.min(max[j], values[j])) + probe[j];
        }
    }

    /** A plant test's wave is part of what is corrected, at this step and at all later ones. */
    private void correctWithWave(Foresight foresight, int phase, double[] input) {
        predict();
        foresight.addTo(values, periodic, phase);
        if (mayBeViolated() && solve()) {
            for (int j = 0; j < input.length; j++) {
                input[j] = Math.max(min[j], Math.min(max[j], values[j]));
            }
        }
    }

    /** Sets the rows' exact values with no correction. */
    private void predict() {
        for (int row = 0; row < values.length; row++) {
            values[row] = Kernels.dot(free[row], now, 0);
        }
        Arrays.fill(radii, 0);
        addDepartures();
    }

    /** Adds the effects of what this step adds to the law's input, and of what the target adds for good. */
    private void addDepartures() {
        constraints.impulse().addProduct(1, departure, values);
        if (constraints.target().isPresent()) {
            constraints.target().get().lasting().addProduct(1, target.addition(), values);
        }
    }

    private boolean mayBeViolated() {
        for (int row = 0; row < values.length; row++) {
            if (values[row] - radii[row] < min[row] || values[row] + radii[row] > max[row]) {
                return true;
            }
        }
        return false;
    }

    /** Adds the correction to the values, unless the numbers have overflowed. */
    private boolean solve() {
        Kernels.add(min, -1, values, lower);
        Kernels.add(max, -1, values, upper);
        program.solve(lower, upper, correction);
        if (!Double.isFinite(Kernels.dot(correction, correction))) {
            return false;
        }
        constraints.correction().addProduct(1, correction, values);

        // An input that rounding left just short of its limit would not count as saturated.
        for (int j = 0; j < departure.length; j++) {
            values[j] = program.side(j) == 0 ? values[j] : program.side(j) > 0 ? min[j] : max[j];
        }
        return true;
    }

    /** The share of a probe that takes no state beyond its bound. */
    private double roomFor(double[] probe) {
        if (constraints.firstStateRow() == values.length) {
            return 1;
        }
        Arrays.fill(ofProbe, 0);
        constraints.impulse().addProduct(1, probe, ofProbe);
        double share = 1;
        for (int row = constraints.firstStateRow(); row < values.length; row++) {
            double room = ofProbe[row] > 0 ? max[row] - values[row] : values[row] - min[row];
            if (ofProbe[row] != 0 && room < share * Math.abs(ofProbe[row])) {
                share = Math.max(0, room / Math.abs(ofProbe[row]));
            }
        }
        return share;
    }
}
