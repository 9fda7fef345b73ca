package dev.dualctl.internal.base;

/**
 * Seeded random numbers that can be addressed by step, so that a replay or a paired run draws the same ones whatever
 * was drawn before. The algorithm, SplitMix64 with Marsaglia's polar method on {@link StrictMath}, is part of the log
 * format: it must never change.
 */
public final class Noise {
    /** What the numbers are for. Streams of one seed are independent. */
    public enum Stream {
        PROBE(1),
        DISTURBANCE(2),
        STRATEGY(3),
        SCENARIO(4),
        FLAWS(5),
        LATENESS(6),
        SEARCH(7),
        SETPOINTS(8),
        LOADS(9);

        private final int key;

        Stream(int key) {
            this.key = key;
        }
    }

    private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

    private final long key;
    private long state;
    private double spare;
    private boolean hasSpare;

    public Noise(long seed, Stream stream) {
        key = mix(mix(seed + GOLDEN_GAMMA) + stream.key * GOLDEN_GAMMA);
        at(0);
    }

    /** Moves to the first number of a step. */
    public Noise at(long step) {
        state = mix(key + step * GOLDEN_GAMMA);
        hasSpare = false;
        return this;
    }

    /** Uniform on [0, 1). */
    public double uniform() {
        state += GOLDEN_GAMMA;
        return (mix(state) >>> 11) * 0x1p-53;
    }

    /** +1 or −1, equally likely. */
    public double sign() {
        return uniform() < 0.5 ? -1 : 1;
    }

    /** Standard normal. */
    public double gaussian() {
        if (hasSpare) {
            hasSpare = false;
            return spare;
        }
        double a;
        double b;
        double radius;
        do {
            a = 2 * uniform() - 1;
            b = 2 * uniform() - 1;
            radius = a * a + b * b;
        } while (radius >= 1 || radius == 0);
        double scale = Math.sqrt(-2 * StrictMath.log(radius) / radius);
        spare = b * scale;
        hasSpare = true;
        return a * scale;
    }

    private static long mix(long bits) {
        long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }
}
