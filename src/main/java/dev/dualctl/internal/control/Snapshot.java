package dev.dualctl.internal.control;

import dev.dualctl.internal.estimate.Evidence;
import dev.dualctl.internal.linalg.Matrix;

/**
 * The controller at one step, as a design needs it.
 *
 * @param state s, the state with its history
 * @param standsStill whether no reading has changed for some time
 * @param hasAnswered whether an input has ever had a sure effect
 * @param allowance the energy left for this episode of an identification
 * @param designDelay how many steps the design is expected to take
 */
record Snapshot(
        long step,
        Design.Cause cause,
        Schedule schedule,
        Evidence evidence,
        Matrix state,
        Matrix setpoint,
        boolean standsStill,
        boolean hasAnswered,
        ControlLaw lastLaw,
        double allowance,
        Oversight oversight,
        SearchSignal search,
        long designDelay,
        HoldRisk holdRisk) {}
