/**
 * Simulated plants with the sensors that they really have, their scenarios of setpoints and loads, and the controllers that
 * know them.
 */
@NullMarked
package dev.dualctl.internal.sim.rig;

import org.jspecify.annotations.NullMarked;
