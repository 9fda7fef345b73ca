package dev.dualctl.internal.strategy.output;

import dev.dualctl.internal.linalg.Matrix;

/**
 * What the rest of a run is expected to ask of the model.
 *
 * @param steps how many are to go
 * @param setpointMove the second moment of a move of the setpoint
 * @param load the size of a step of the load at each input, as a column
 * @param stepsBetween the mean time from one such move and load to the next
 */
public record Outlook(long steps, Matrix setpointMove, Matrix load, double stepsBetween) {}
