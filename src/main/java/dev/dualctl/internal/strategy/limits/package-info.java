/** Turns a law and its model into the constraints with which each step plans for the limits. */
@NullMarked
package dev.dualctl.internal.strategy.limits;

import org.jspecify.annotations.NullMarked;
