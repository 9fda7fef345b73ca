package dev.dualctl.internal.update;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.estimate.SufficientStatistics;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.strategy.HoldRisk;
import dev.dualctl.internal.strategy.UpdateSchedule;
import dev.dualctl.internal.supervise.SupervisorStatus;

/**
 * The controller at one step, as a design needs it.
 *
 * @param state s, the state with its history
 * @param standsStill whether no reading has changed for some time
 * @param hasAnswered whether an input has ever had a sure effect
 * @param allowance the energy left for this episode of an identification
 * @param designDelay how many steps the design is expected to take
 * @param testReach that of a plant test's {@code InputSpan}
 */
public record ControllerSnapshot(
        long step,
        Design.Cause cause,
        UpdateSchedule schedule,
        SufficientStatistics statistics,
        Matrix state,
        Matrix setpoint,
        boolean standsStill,
        boolean hasAnswered,
        ControlLaw lastLaw,
        double allowance,
        SupervisorStatus status,

        long designDelay,
        HoldRisk holdRisk,
        Matrix testReach) {}
