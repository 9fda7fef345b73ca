/**
 * How a plant is found that has not answered yet: the step test, for states and outputs alike, and the first probe of a model
 * of states.
 */
@NullMarked
package dev.dualctl.internal.strategy.start;

import org.jspecify.annotations.NullMarked;
