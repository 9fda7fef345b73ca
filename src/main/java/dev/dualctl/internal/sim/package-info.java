/**
 * Simulated plants, linear and not, and the loop that joins one to a controller in process.
 * Each is a deterministic function of its seed and its inputs.
 */
@NullMarked
package dev.dualctl.internal.sim;

import org.jspecify.annotations.NullMarked;
