package dev.dualctl.internal.settings;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import java.util.stream.IntStream;

/**
 * Which single inputs are in manual, and which tracked signals are off control. Each is a set of bits, with the first signal in the lowest.
 */
public record Mode(long manualInputs, long offControl) {
    public static final Mode AUTOMATIC = new Mode(0, 0);

    /** A design leaves an input alone that is this many times dearer than it was. */
    private static final double DEARER = 1e8;

    public static boolean has(long bits, int index) {
        return (bits >>> index & 1) != 0;
    }

    /** The settings to design for, while the inputs are at {@code present}. A signal that is off control costs nothing. */
    public Settings appliedTo(Settings settings, double[] present) {
        if (equals(AUTOMATIC)) {
            return settings;
        }
        Cost cost = settings.cost();
        Matrix kept = Matrix.diagonal(IntStream.range(0, settings.stateCount())
                .mapToDouble(i -> has(offControl, i) ? 0 : 1)
                .toArray());
        Matrix r = Matrix.of(
                present.length,
                present.length,
                (j, k) -> cost.r().get(j, k) * (j == k && has(manualInputs, j) ? DEARER : 1));
        return settings.toBuilder()
                .cost(new Cost(kept.sandwich(cost.q()), r, kept.times(cost.cross())))
                .allocation(new Allocation(
                        settings.allocation().preferred(),
                        Matrix.of(present.length, 1, (j, unused) -> has(manualInputs, j) ? present[j] : Double.NaN),
                        Matrix.column(present)))
                .build();
    }
}
