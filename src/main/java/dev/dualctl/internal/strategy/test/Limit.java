package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.linalg.ComplexMatrix;

/**
 * How far a wave may move one signal, or change it in a step.
 *
 * @param signal its place in a {@link TestModel}
 * @param down the room below where it rests, and {@code up} the room above. Either is negative if it rests outside.
 */
record Limit(int signal, boolean isRate, double down, double up) {
    /** A standard deviation of what the model's errors do to a signal takes this much of its room. */
    static final double CAUTION = 2;

    /** The row of the response to a probe. */
    ComplexMatrix of(TestModel.Response response, double frequency) {
        ComplexMatrix level = response.signals().rows(signal, 1);
        return isRate ? level.times(1 - StrictMath.cos(frequency), StrictMath.sin(frequency)) : level;
    }

    /** The power that a channel's noise gives it. */
    double scatter(TestModel.Channel channel, double frequency) {
        return channel.scatter()[signal] * (isRate ? 2 - 2 * StrictMath.cos(frequency) : 1);
    }

    /** The largest standard deviation of a wave within it, whose mean is zero. */
    double amplitude() {
        return Math.sqrt(down * up);
    }
}
