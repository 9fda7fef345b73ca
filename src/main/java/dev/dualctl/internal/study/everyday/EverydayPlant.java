package dev.dualctl.internal.study.everyday;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import java.util.List;

/**
 * The plant that a seed gives in a family. It is the same in every situation.
 *
 * @param gains the steady gain from each input to each output
 */
record EverydayPlant(Family family, long seed, List<Loop> loops, Matrix gains) {
    static EverydayPlant random(Family family, long seed) {
        Draws draws = new Draws(new Noise(seed, Noise.Stream.SCENARIO));
        Loop first = Loop.random(draws);
        List<Loop> loops = switch (family) {
            case SINGLE -> List.of(first);
            case COUPLED -> List.of(first, Loop.random(draws));
            case STATES -> List.of(first.withExactState());
        };
        Matrix gains = Matrix.of(
                loops.size(),
                loops.size(),
                (i, j) -> loops.get(i).gain() * (i == j ? 1 : draws.sign() * draws.between(0.2, 0.5)));
        return new EverydayPlant(family, seed, loops, gains);
    }

    /** The number of inputs, and of outputs that have a cost. */
    int size() {
        return loops.size();
    }

    /** The number of readings. The outputs come first, and then any inner state. */
    int signals() {
        return family == Family.STATES ? 2 : size();
    }

    /** The loop that a reading belongs to. */
    int loopOf(int signal) {
        return family == Family.STATES ? 0 : signal;
    }

    /** The one that a fault strikes. */
    Loop first() {
        return loops.get(0);
    }
}
