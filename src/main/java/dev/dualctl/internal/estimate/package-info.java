/**
 * Recursive least squares in square-root form, its prior, and the choice of the model's order. It takes rows from
 * {@code sense}, and gives estimates.
 */
@NullMarked
package dev.dualctl.internal.estimate;

import org.jspecify.annotations.NullMarked;
