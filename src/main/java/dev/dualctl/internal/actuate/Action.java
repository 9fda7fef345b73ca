package dev.dualctl.internal.actuate;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.sense.Guidance;
import org.jspecify.annotations.Nullable;

/** The answer to one {@code Sample}. Like the sample, it is a buffer that is refilled for every step. */
public final class Action implements Stateful {
    /** The sample's step number, counted from 0 over the usable samples; for an unusable one, the next such number. */
    public long step;

    /** What to send: always finite and within the limits. */
    public final double[] input;

    /** The probing that the input contains, before limits. */
    public final double[] probe;

    /** The setpoint in force; zero if there is none. */
    public final double[] setpoint;

    /** A bit for each signal that is off control, and whose setpoint is therefore its reading. */
    public long offControl;

    /** The stage cost, about the target of the law in force; zero for an unusable sample. */
    public double cost;

    /** The sample came directly after the last usable one, so the two make a transition of the plant. */
    public boolean consecutive;

    /** What the learner decided for this step. A replay takes it from the log, as it does the laws. */
    public final Guidance guidance;

    /** Why the sample was not usable and so is no step. The input is then a safe one. */
    public @Nullable String error;

    public Action(int states, int inputs) {
        input = new double[inputs];
        probe = new double[inputs];
        setpoint = new double[states];
        guidance = new Guidance(states, inputs);
    }

    @Override
    public void declare(Archive archive) {
        step = archive.count("step", step);
        archive.numbers("input", input);
        archive.numbers("probe", probe);
        archive.numbers("setpoint", setpoint);
        offControl = archive.count("offControl", offControl);
        cost = archive.number("cost", cost);
        consecutive = archive.flag("consecutive", consecutive);
        archive.part("guidance", guidance);
        error = archive.nullable("error", error, String.class);
    }
}
