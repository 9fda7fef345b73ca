package dev.dualctl.internal.archive;

/** A part of the controller that keeps something from one step to the next. */
public interface Stateful {
    /**
     * Names all that it keeps, for saving and for restoring alike. What follows from the settings, and workspace, is left out.
     * The names are part of the log format: one may be added or dropped, but never given another meaning.
     */
    void declare(Archive archive);
}
