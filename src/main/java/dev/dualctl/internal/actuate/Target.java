package dev.dualctl.internal.actuate;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.Observation;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Mode;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;

/**
 * The steady state that a law regulates about. It keeps first the inputs' ranges, then those of the measured signals, then the setpoints by
 * their weights, and then the preferred inputs. It is chosen anew at every step, which allocates nothing.
 */
public final class Target implements Stateful {
    /** What holds a signal of the target where it is. */
    public enum Bound {
        NONE,
        MIN,
        MAX,
        /** An input may not go further while its model is in doubt. */
        DOUBT,
        MANUAL,
        /** Something downstream keeps an input from going further. */
        HELD_BACK
    }

    /** As a share of an input's tolerance. */
    private static final double ROUNDING = 1e-6;

    private final Settings settings;
    private final Limits limits;
    private final HeldInputs held;
    private final int measured;
    private final QuadraticProgram program;
    private final double[] point;
    private final Bound[] bounds;
    private final double[] lower;
    private final double[] upper;
    private final double[] move;
    private final double[] inputShift;
    private final double[] addition;
    private Constraints constraints = Constraints.NONE;
    private double[][] atRest = {};

    Target(Settings settings, HeldInputs held) {
        this.settings = settings;
        limits = settings.limits();
        this.held = held;
        measured = limits.stateMin().rows();
        move = new double[limits.inputMin().rows()];
        inputShift = new double[move.length];
        addition = new double[move.length];
        point = new double[measured + move.length];
        lower = new double[point.length];
        upper = new double[point.length];
        bounds = new Bound[point.length];
        program = new QuadraticProgram(point.length);
        clear();
    }

    void adopt(Constraints next) {
        constraints = next;
        next.target().ifPresent(problem -> {
            atRest = next.free()
                    .block(
                            next.free().rows() - point.length,
                            0,
                            point.length,
                            next.free().columns())
                    .toRows();
            program.pose(problem.effects(), problem.signals().transpose().toRows()[0]);
        });
    }

    /** A measured signal, or after those an input. */
    public double get(int signal) {
        return point[signal];
    }

    public Bound bound(int signal) {
        return bounds[signal];
    }

    /** In words, what holds a signal where it is, such as {@code at its max of 55}; empty if nothing does. */
    public String describeBound(int signal) {
        Matrix min = limits.signalMin();
        Matrix max = limits.signalMax();
        return switch (bounds[signal]) {
            case NONE -> "";
            case MIN -> "at its min of " + brief(min.get(signal, 0), 4);
            case MAX -> "at its max of " + brief(max.get(signal, 0), 4);
            case DOUBT -> "as far as its model is trusted";
            case MANUAL -> "in manual at " + brief(point[signal], 4);
            case HELD_BACK -> "held back at " + brief(point[signal], 4);
        };
    }

    /** c. */
    double[] addition() {
        return addition;
    }

    /** Begins a step. */
    void clear() {
        Arrays.fill(bounds, Bound.NONE);
        Arrays.fill(inputShift, 0);
        Arrays.fill(addition, 0);
        point[0] = Double.NaN;
    }

    /** Chooses it for the w of the constraints. */
    void choose(TargetProblem problem, double[] now) {
        int setpoint = now.length - 1 - measured;
        for (int i = 0; i < point.length; i++) {
            point[i] = problem.signals().get(i, 1) != 0 ? now[setpoint + i] : Kernels.dot(atRest[i], now, 0);
        }
        for (int j = 0; j < move.length; j++) {
            double way = problem.preferred().get(j, 0) - point[measured + j];
            move[j] = Double.isNaN(way) ? 0 : way;
            inputShift[j] = -point[measured + j];
        }
        problem.towardsPreferred().addProduct(1, move, point);
        for (int i = 0; i < point.length; i++) {
            lower[i] = edge(i, -1) - point[i];
            upper[i] = edge(i, 1) - point[i];
        }
        program.solve(lower, upper, move);
        problem.effects().addProduct(1, move, point);
        if (!Double.isFinite(Kernels.dot(point, point))) {
            clear();
            return;
        }
        for (int j = 0; j < move.length; j++) {
            inputShift[j] += point[measured + j];
        }
        problem.recentring().addProduct(1, inputShift, addition);
        for (int i = 0; i < point.length; i++) {
            bounds[i] = program.side(i) == 0 ? Bound.NONE : boundAt(i, -program.side(i));
            point[i] = i < measured || program.side(i) == 0 ? point[i] : edge(i, -program.side(i));
        }
    }

    /** Ends a step. It moves the inputs of the law's own (s̄, ū) as it has moved the steady ones, or takes that for itself if it was not chosen. */
    void reconcile(double[] ofLaw) {
        int first = ofLaw.length - move.length;
        boolean wasChosen = !Double.isNaN(point[0]);
        for (int j = 0; j < move.length; j++) {
            boolean isBound = bounds[measured + j] != Bound.NONE;
            ofLaw[first + j] = held.isManual(j)
                    ? held.edge(j, 1)
                    : isBound
                            ? point[measured + j]
                            : inputShift[j] == 0 ? ofLaw[first + j] : limits.clamp(j, ofLaw[first + j] + inputShift[j]);
            bounds[measured + j] = held.isManual(j)
                    ? Bound.MANUAL
                    : isBound ? bounds[measured + j] : limitAt(j, wasChosen ? point[measured + j] : ofLaw[first + j]);
        }
        if (!wasChosen) {
            System.arraycopy(ofLaw, 0, point, 0, measured);
            System.arraycopy(ofLaw, first, point, measured, move.length);
        }
    }

    /** A setpoint beyond its signal's range has been moved to the edge, before the target was chosen. */
    void markConfined(Observation observation) {
        for (int i = 0; i < measured; i++) {
            double excess = Mode.has(observation.offControl(), i) || !settings.tracks(i)
                    ? 0
                    : observation.requested()[i] - observation.reference()[i];
            bounds[i] = excess > 0 ? Bound.MAX : excess < 0 ? Bound.MIN : bounds[i];
        }
    }

    /** A law's own target may be at a limit already, up to rounding. */
    private Bound limitAt(int input, double value) {
        double rounding = ROUNDING / Math.sqrt(settings.cost().r().get(input, input));
        return value >= limits.inputMax().get(input, 0) - rounding
                ? Bound.MAX
                : value <= limits.inputMin().get(input, 0) + rounding ? Bound.MIN : Bound.NONE;
    }

    /** For a side of +1 or −1. */
    private double edge(int signal, int side) {
        if (signal < measured) {
            return constraints.setpointRange().get(signal, side > 0 ? 1 : 0);
        }
        int input = signal - measured;
        return held.narrowed(input, limits.clamp(input, constraints.reach(input, side)));
    }

    private Bound boundAt(int signal, int side) {
        int input = signal - measured;
        if (input >= 0 && edge(signal, side) != limits.clamp(input, side * Double.POSITIVE_INFINITY)) {
            return edge(signal, side) == held.edge(input, side) ? Bound.HELD_BACK : Bound.DOUBT;
        }
        return side > 0 ? Bound.MAX : Bound.MIN;
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("point", point);
    }
}
