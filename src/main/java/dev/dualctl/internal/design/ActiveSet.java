package dev.dualctl.internal.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** The iterate of Frank–Wolfe: a convex combination of atoms, with the objective and its tangent there. */
final class ActiveSet<C> {
    private static final int MAX_NEWTON_STEPS = 30;
    private static final int MAX_HALVINGS = 40;

    /** An atom that has lost its weight often regains it soon, so this many of them are kept. */
    private static final int SPARE_ATOMS = 8;

    private static final double SUFFICIENT_DECREASE = 0.1;

    private final Objective objective;
    private final List<Atom<C>> atoms = new ArrayList<>();
    private double[] weights;
    private Point point;
    private double value;
    private Tangent tangent;

    ActiveSet(Objective objective, Atom<C> first) {
        this(objective, List.of(first), new double[] {1});
    }

    /** @param shares the atoms' weights, which sum to one */
    ActiveSet(Objective objective, List<Atom<C>> first, double[] shares) {
        this.objective = objective;
        atoms.addAll(first);
        weights = shares.clone();
        point = first.size() == 1
                ? first.get(0).point()
                : Point.mix(shares, first.stream().map(Atom::point).toArray(Point[]::new));
        value = objective.at(point);
        tangent = objective.tangent(point);
    }

    Point point() {
        return point;
    }

    double value() {
        return value;
    }

    Tangent tangent() {
        return tangent;
    }

    /** Each atom that has a weight, joined with that weight. */
    <T> List<T> mixture(BiFunction<Double, C, T> join) {
        return IntStream.range(0, weights.length)
                .filter(i -> weights[i] > 0)
                .mapToObj(i -> join.apply(weights[i], atoms.get(i).choice()))
                .toList();
    }

    /** Adds an atom with no weight yet. */
    void add(Atom<C> atom) {
        atoms.add(atom);
        weights = Arrays.copyOf(weights, atoms.size());
    }

    /** Gives a new atom this share of the weight, or less if the information would otherwise be singular. */
    void step(Atom<C> atom, double share) {
        add(atom);
        double[] vertex = new double[weights.length];
        vertex[weights.length - 1] = 1;
        moveTowards(vertex, atom.point(), share, Double.POSITIVE_INFINITY);
    }

    /** Re-optimises all weights by Newton's method, until no atom promises to gain more than {@code accuracy}. */
    void correct(double accuracy) {
        for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
            double[] slopes = new double[weights.length];
            double here = point.cost - tangent.reward(point);
            for (int i = 0; i < slopes.length; i++) {
                Point atom = atoms.get(i).point();
                slopes[i] = atom.cost - tangent.reward(atom) - here;
            }
            double steepest = Arrays.stream(slopes).min().orElseThrow();
            if (!(steepest < (step == 0 ? 0 : -accuracy)) || !newtonStep(slopes)) {
                break;
            }
        }
        dropOldSpares();
    }

    private boolean newtonStep(double[] slopes) {
        int[] live = IntStream.range(0, weights.length)
                .filter(i -> weights[i] > 0 || slopes[i] < 0)
                .toArray();
        Point[] points = new Point[live.length];
        double[] linear = new double[live.length];
        double[] start = new double[live.length];
        for (int a = 0; a < live.length; a++) {
            points[a] = atoms.get(live[a]).point();
            linear[a] = slopes[live[a]];
            start[a] = weights[live[a]];
        }
        double[] best = SimplexQp.solve(linear, objective.curvature(point, tangent, points), start);
        double sum = Arrays.stream(best).sum();
        double[] target = new double[weights.length];
        double slope = 0;
        for (int a = 0; a < live.length; a++) {
            best[a] /= sum;
            target[live[a]] = best[a];
            slope += (best[a] - start[a]) * linear[a];
        }
        return slope < 0 && moveTowards(target, Point.mix(best, points), 1, SUFFICIENT_DECREASE * slope);
    }

    /** Halves the step until the objective changes by less than {@code slope} times it. False if it never does. */
    private boolean moveTowards(double[] target, Point end, double firstStep, double slope) {
        double rounding = tangent.rounding(point);
        double step = firstStep;
        for (int halvings = 0; halvings < MAX_HALVINGS; halvings++, step /= 2) {
            Point next = step == 1 ? end : point.towards(end, step);
            double nextValue = objective.at(next);
            if (nextValue < value + step * slope + rounding) {
                for (int i = 0; i < weights.length; i++) {
                    weights[i] = (1 - step) * weights[i] + step * target[i];
                }
                point = next;
                value = nextValue;
                tangent = objective.tangent(point);
                return true;
            }
        }
        return false;
    }

    private void dropOldSpares() {
        long excess = Arrays.stream(weights).filter(weight -> weight == 0).count() - SPARE_ATOMS;
        int kept = 0;
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] > 0 || excess-- <= 0) {
                atoms.set(kept, atoms.get(i));
                weights[kept++] = weights[i];
            }
        }
        atoms.subList(kept, atoms.size()).clear();
        weights = Arrays.copyOf(weights, kept);
    }
}
