package dev.dualctl.internal.study.everyday;

/** What the controller's file says about the plant, beside its tolerances and limits. */
public enum Told {
    NOTHING,

    /** {@code prior.sign}. */
    DIRECTION,

    /** {@code start.pid}, with the gains of the fixed controller. */
    PID
}
