package dev.dualctl.internal.analysis;

import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.settings.Settings;

/** Compares a run, step by step, with the best controller of a known plant on the same disturbances. */
public sealed interface Regret extends ControlListener permits StateRegret, OutputRegret {
    /** From now on the run and its twin have this cost and these limits. */
    void change(Settings next);

    long steps();

    /** C_T. */
    double cost();

    /** J*, the mean cost of a step under that controller. */
    double optimalCost();

    /** C_T − T J*. */
    default double regret() {
        return cost() - (double) steps() * optimalCost();
    }

    /** C_T less the cost of a twin that runs that controller. */
    double pairedRegret();
}
