package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.linalg.Matrix;
import java.util.List;

/**
 * To find the periodic probe that leaves the least relative error if it runs for some more steps, within the limits. What the model's
 * errors may do to a signal counts against its limit too, so the wave grows as the model gets better.
 *
 * @param responses at each harmonic
 */
record TestProblem(
        Harmonics harmonics,
        List<TestModel.Response> responses,
        List<TestModel.Loss> losses,
        List<Limit> limits,
        long steps) {
    /** What a regression will know after those steps with no probe. */
    Matrix information(int regression) {
        Matrix fromNoise = losses.get(regression).fromNoise();
        return Matrix.identity(fromNoise.rows()).plus((double) steps, fromNoise);
    }

    int inputs() {
        return responses.get(0).signals().columns();
    }
}
