/**
 * Simulated plants, linear and not, and the two ways to join one to a controller: in process, or over a socket.
 * A plant is a deterministic function of its seed and its inputs.
 */
@NullMarked
package dev.dualctl.internal.sim;

import org.jspecify.annotations.NullMarked;
