package dev.dualctl.internal.study.everyday;

/** The kinds of plant. */
public enum Family {
    /** One loop, whose output is measured. */
    SINGLE,

    /** Two loops, in which each valve also moves the other output. */
    COUPLED,

    /** One loop with no dead time, in which both lags are measured. */
    STATES
}
