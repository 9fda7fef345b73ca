package dev.dualctl.internal.control;

/** A part of the controller that a study can switch off, to measure what it is worth. The paper has only the last. */
public enum Ingredient {
    /** Updates that begin at once and thin out geometrically, in place of the paper's twenty. */
    EARLY_UPDATES,
    /** A redesign as soon as the plant is somewhere that the model has not seen. */
    TRIGGER,
    /** Widening a model that the data contradicts. */
    CONSISTENCY_CHECK,
    /** The true price of a parameter error, in place of the identity. */
    TASK_HESSIAN,
    /** The expected price of the parameter error in the stage cost. */
    CAUTION,
    /** One policy with the mixture's moments, in place of an atom drawn from it. */
    MARKOV_POLICY,
    /** Planning for information at all. */
    PROBING
}
