package dev.dualctl.internal.sim.rig;

import dev.dualctl.internal.linalg.Matrix;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A scenario: what is asked of a plant, and what disturbs it.
 *
 * @param steps its length; empty for no end
 * @param setpoint empty if the controller's own setpoint holds
 * @param jitter the standard deviation of white noise on each load, as a column
 */
public record Schedule(OptionalLong steps, Optional<Profile> setpoint, Profile load, Matrix jitter) {}
