package dev.dualctl.internal.strategy.start;

/**
 * How far feedback may take one input while its model is in doubt: a first model, or one that the plant has just surprised. The
 * radius doubles whenever the input has stayed at one edge for a while, which it does if it needs the room and does not if it swings.
 */
final class InputBound {
    private static final int STEPS_TO_WIDEN = 8;

    /** The region is given up after this many steps. */
    private static final int LIFE = 128;

    /** An input beyond this share of the radius is at the edge, where a probe or a rate may keep it from. */
    private static final double EDGE = 0.6;

    private double centre;
    private double radius = Double.POSITIVE_INFINITY;
    private int age;

    /** Negative at the lower edge. */
    private int stepsAtEdge;

    void begin(double newCentre, double newRadius) {
        centre = newCentre;
        radius = newRadius;
        age = 0;
        stepsAtEdge = 0;
    }

    /**
     * Takes in the last input, and returns whether the region has grown.
     * @param least what the radius must be by now
     * @param isLosing whether the error grows under a model that had worked. The plant may have become unstable, and cannot wait.
     */
    boolean follow(double input, double least, boolean isLosing) {
        if (!isBounded()) {
            return false;
        }
        int side = Math.abs(input - centre) < EDGE * radius ? 0 : input > centre ? 1 : -1;
        stepsAtEdge = side * stepsAtEdge > 0 ? stepsAtEdge + side : side;
        if (++age > LIFE) {
            radius = Double.POSITIVE_INFINITY;
        } else if ((isLosing ? stepsAtEdge != 0 : Math.abs(stepsAtEdge) >= STEPS_TO_WIDEN) || least > 2 * radius) {
            radius = Math.max(2 * radius, least);
            stepsAtEdge = 0;
        } else {
            return false;
        }
        return true;
    }

    boolean isBounded() {
        return Double.isFinite(radius);
    }

    /** For a side of +1 or −1. */
    double edge(int side) {
        return centre + side * radius;
    }
}
