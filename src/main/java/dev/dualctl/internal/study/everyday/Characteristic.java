package dev.dualctl.internal.study.everyday;

/**
 * The steady effect of a valve that is v away from its rest: (exp(bend v) − 1) / bend, times {@code factor} from the step
 * {@code changesAt} on.
 */
record Characteristic(double bend, double factor, int changesAt) {
    static final Characteristic LINEAR = new Characteristic(0, 1, 0);

    double effect(int t, double v) {
        return scale(t) * (bend == 0 ? v : StrictMath.expm1(bend * v) / bend);
    }

    /** The v that has an effect. */
    double inverse(int t, double effect) {
        return bend == 0 ? effect / scale(t) : StrictMath.log1p(bend * effect / scale(t)) / bend;
    }

    private double scale(int t) {
        return t < changesAt ? 1 : factor;
    }
}
