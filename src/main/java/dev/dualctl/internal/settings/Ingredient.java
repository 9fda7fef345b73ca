package dev.dualctl.internal.settings;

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
    /** The gain that hedges over plausible models, in place of the estimate's own. */
    ENSEMBLE,
    /** Weighing those models by how well the start gain does on them. */
    TRUSTED_START,
    /** The plan's probing as white noise of even strength, in place of an atom drawn from its mixture. */
    EVEN_PROBING,
    /** Keeping a proven law to go back to, and admitting only laws that suit the plausible models. */
    SUPERVISION,
    /** Planning each input for the limits, in place of clipping it. */
    PLANNED_LIMITS,
    /** Planning for information at all. */
    PROBING
}
