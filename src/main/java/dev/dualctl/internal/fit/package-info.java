/**
 * Fits x⁺ = A x + B u + c to a table or a run log, after the fact. It also says how well the model predicts, and what
 * the data cannot tell.
 */
@NullMarked
package dev.dualctl.internal.fit;

import org.jspecify.annotations.NullMarked;
