package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.limits.ConstraintPlanner;
import java.util.ArrayList;
import java.util.List;

/**
 * What the limits leave for a wave, once the noise has its margin.
 *
 * @param centre the constant probe that takes the signals nearest to the middle of their ranges
 * @param shift what that does to each signal
 * @param limits about that point
 */
record Room(Matrix centre, Matrix shift, List<Limit> limits) {
    /** A side with no limit has this many tolerances, unless its signal is a measured one that has no cost. */
    static final double UNLIMITED = 16;

    /** The same for an unstable plant, which a model can only hold near where it was made. */
    static final double UNLIMITED_IF_UNSTABLE = 2;

    /** An unstable plant keeps the rest of each input's room for its feedback. Beyond that, no input could bring it back. */
    private static final double SHARE_IF_UNSTABLE = 0.5;

    /** A wave stays this many standard deviations of the noise inside what the plan for the limits allows, so that this seldom has to act. */
    private static final double OWN_MARGIN = 1;

    /** However large the noise is, its margin leaves this share of the room. */
    private static final double LEAST_SHARE = 0.3;

    /** A side on which a signal rests outside its limits still gets this share of the range, so that the design is defined. */
    private static final double SLIVER = 1e-3;

    /** A response at this frequency stands for the steady one. */
    private static final double STEADY = 1e-4;

    /** Keeps the centre defined where a probe has no steady effect. */
    private static final double RIDGE = 1e-6;

    /** @param reach for each input, the least and the most that it may be */
    static Room of(
            TestModel model, Settings settings, Matrix reach, Harmonics harmonics, List<TestModel.Response> responses) {

        List<Limit> limits = new ArrayList<>();
        Matrix rest = model.rest();
        for (Limit given : given(model, settings)) {
            double margin = OWN_MARGIN
                    + (given.signal() < settings.stateCount() ? ConstraintPlanner.margin(settings.limits()) : 0);
            double noise = Math.min(
                    margin * deviation(given, harmonics, responses),
                    (1 - LEAST_SHARE) * (given.down() + given.up()) / 2);
            Limit limit = new Limit(given.signal(), given.isRate(), given.down() - noise, given.up() - noise);
            int input = given.signal() - settings.stateCount();
            limits.add(
                    input < 0 || given.isRate()
                            ? limit
                            : within(limit, reach.block(input, 0, 1, 2), rest.get(given.signal(), 0)));
        }
        Matrix steady = model.at(STEADY).signals().real();
        Matrix centre = centre(limits, steady);
        Matrix shift = steady.times(centre);
        return new Room(
                centre,
                shift,
                limits.stream()
                        .map(limit -> about(limit, limit.isRate() ? 0 : shift.get(limit.signal(), 0)))
                        .toList());
    }

    /** A reach that the input does not rest in is moved to where it does. */
    private static Limit within(Limit limit, Matrix reach, double rest) {
        double from = Math.max(reach.get(0, 0), Math.min(reach.get(0, 1), rest));
        Limit both = new Limit(
                limit.signal(),
                false,
                Math.min(limit.down(), from - reach.get(0, 0)),
                Math.min(limit.up(), reach.get(0, 1) - from));
        return range(both) > 0 ? both : limit;
    }

    private static List<Limit> given(TestModel model, Settings settings) {
        int n = settings.stateCount();
        Limits limits = settings.limits();
        Matrix tolerances = Models.tolerances(settings.cost());
        Matrix min = limits.signalMin();
        Matrix max = limits.signalMax();
        Matrix rest = model.rest();
        List<Limit> all = new ArrayList<>();
        for (int i = 0; i < rest.rows(); i++) {
            double share = i >= n && model.isUnstable() ? SHARE_IF_UNSTABLE : 1;
            double down = share * (rest.get(i, 0) - min.get(i, 0));
            double up = share * (max.get(i, 0) - rest.get(i, 0));
            // A signal with no cost has no tolerance either, so it gets on one side what it has on the other.
            double unlimited = i < n && !settings.tracks(i)
                    ? Math.abs(Math.min(down, up))
                    : (model.isUnstable() ? UNLIMITED_IF_UNSTABLE : UNLIMITED) * tolerances.get(i, 0);
            Limit level = new Limit(
                    i,
                    false,
                    Double.isFinite(down) ? down : unlimited + Math.max(0, -up),
                    Double.isFinite(up) ? up : unlimited + Math.max(0, -down));
            if (Double.isFinite(level.down() + level.up()) && level.down() + level.up() > 0) {
                all.add(level);
            }
            double rate = i < n
                    ? Double.POSITIVE_INFINITY
                    : share * limits.inputRate().get(i - n, 0);
            if (Double.isFinite(rate)) {
                all.add(new Limit(i, true, rate, rate));
            }
        }
        return all;
    }

    private static double deviation(Limit limit, Harmonics harmonics, List<TestModel.Response> responses) {
        double variance = 0;
        for (int f = 0; f < harmonics.count(); f++) {
            for (TestModel.Channel channel : responses.get(f).channels()) {
                variance += harmonics.bandwidth(f) * limit.scatter(channel, harmonics.frequency(f));
            }
        }
        return Math.sqrt(variance);
    }

    /** By least squares, with each signal in units of its range. So the one with the least room decides. */
    private static Matrix centre(List<Limit> limits, Matrix steady) {
        List<Limit> levels = limits.stream().filter(limit -> !limit.isRate()).toList();
        Matrix effects = Matrix.of(
                levels.size(),
                steady.columns(),
                (s, j) -> steady.get(levels.get(s).signal(), j) / range(levels.get(s)));
        Matrix middles = Matrix.of(
                levels.size(),
                1,
                (s, unused) -> (levels.get(s).up() - levels.get(s).down()) / 2 / range(levels.get(s)));
        Matrix normal = effects.transpose().times(effects);
        return Symmetric.solve(
                Matrix.of(
                        normal.rows(),
                        normal.rows(),
                        (i, j) ->
                                i != j ? normal.get(i, j) : normal.get(i, i) > 0 ? normal.get(i, i) * (1 + RIDGE) : 1),
                effects.transpose().times(middles));
    }

    private static Limit about(Limit limit, double shift) {
        double least = SLIVER * range(limit);
        return new Limit(
                limit.signal(),
                limit.isRate(),
                Math.max(least, limit.down() + shift),
                Math.max(least, limit.up() - shift));
    }

    private static double range(Limit limit) {
        return limit.down() + limit.up();
    }
}
