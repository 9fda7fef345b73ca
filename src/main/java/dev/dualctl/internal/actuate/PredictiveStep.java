package dev.dualctl.internal.actuate;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Limits;
import java.util.Arrays;

/**
 * Corrects a law's input as little as its {@link Constraints} allow. While the law alone keeps to them, it changes no bit.
 * The probe comes after the correction, so that it still acts on an input that is at its limit, and is scaled down to what
 * the states' limits leave room for. A step allocates nothing.
 */
final class PredictiveStep implements Stateful {
    /** Noise lets a limit go now and then, so it counts as binding for this many steps after it last was. */
    private static final int BINDING_MEMORY = 10;

    private final Limits limits;
    private final double[] departure;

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
    private int bindingSteps;

    PredictiveStep(Limits limits) {
        this.limits = limits;
        departure = new double[limits.inputMin().rows()];
    }

    void adopt(ControlLaw law) {
        Constraints next = law.constraints();
        constraints = next;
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
        bindingSteps = Math.max(0, bindingSteps - 1);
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
        if (constraints.foresight().isPresent() && periodic.columns() > 0 && !quiet) {
            correctWithWave(constraints.foresight().get(), Math.floorMod(step - origin, periodic.columns()), input);
            return;
        }
        screen.bound(now, values, radii);
        constraints.impulse().addProduct(1, departure, values);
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
        constraints.impulse().addProduct(1, departure, values);
    }

    /** Whether a state's limit has held the inputs back of late. */
    boolean stateLimitBinds() {
        return bindingSteps > 0;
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
        for (int row = constraints.firstStateRow(); row < values.length; row++) {
            bindingSteps = program.side(row) == 0 ? bindingSteps : BINDING_MEMORY;
        }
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

    @Override
    public void declare(Archive archive) {
        bindingSteps = archive.count("bindingSteps", bindingSteps);
    }
}
