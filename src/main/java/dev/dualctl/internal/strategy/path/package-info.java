/** Follows a setpoint that moves: where it is expected to go, and what a law must add to its inputs for that. */
@NullMarked
package dev.dualctl.internal.strategy.path;

import org.jspecify.annotations.NullMarked;
