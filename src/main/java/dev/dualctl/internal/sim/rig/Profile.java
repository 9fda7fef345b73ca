package dev.dualctl.internal.sim.rig;

import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A setpoint or a load over time. It holds each value until the next. */
public sealed interface Profile {
    /** The value at a step, as a column. */
    Matrix at(long step, long seed);

    /** Values from given steps on. The first is at step 0. */
    record Listed(NavigableMap<Long, Matrix> values) implements Profile {
        public static Listed constant(Matrix value) {
            return new Listed(new TreeMap<>(Map.of(0L, value)));
        }

        @Override
        public Matrix at(long step, long seed) {
            return requireNonNull(values.floorEntry(step)).getValue();
        }
    }

    /**
     * A new value every so many steps, drawn evenly from a range.
     *
     * @param before the value until the step {@code from}
     */
    record Drawn(Matrix before, long from, long every, Matrix min, Matrix max, Noise.Stream stream) implements Profile {
        @Override
        public Matrix at(long step, long seed) {
            if (step < from) {
                return before;
            }
            Noise random = new Noise(seed, stream).at((step - from) / every);
            return Matrix.of(
                    min.rows(), 1, (i, j) -> min.get(i, 0) + random.uniform() * (max.get(i, 0) - min.get(i, 0)));
        }
    }
}
