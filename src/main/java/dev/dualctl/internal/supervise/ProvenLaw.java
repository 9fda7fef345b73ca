package dev.dualctl.internal.supervise;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Form;
import dev.dualctl.internal.archive.SavedState;
import dev.dualctl.internal.archive.Stateful;
import java.util.function.UnaryOperator;

/** A law to go back to: what a step cost under it, and how far the law in force has departed from it during a climb. */
final class ProvenLaw implements Stateful {
    static final Form<ProvenLaw> FORM = Form.ofPart(archive -> new ProvenLaw(archive.get("law", ControlLaw.class)));

    /** κ for a cost that is known exactly. */
    private static final double HYSTERESIS = 1.3;

    /** κ grows by this many standard errors of the cost, which are about √(τ / steps) for a settling time τ. */
    private static final double STANDARD_ERRORS = 4;

    private final ControlLaw law;
    private double cost = Double.POSITIVE_INFINITY;
    private double steps = 1;
    private boolean falsified;
    private boolean established = true;
    private double departures;

    ProvenLaw(ControlLaw law) {
        this.law = law.feedbackOnly();
    }

    /** The same law under other settings. */
    ProvenLaw converted(UnaryOperator<ControlLaw> toNewLimits, CostChange change) {
        ProvenLaw next = SavedState.of(this).restoreTo(new ProvenLaw(toNewLimits.apply(law)));
        next.cost *= change.factor(law);
        return next;
    }

    ControlLaw law() {
        return law;
    }

    /** What a step costs under it; infinite until that has been measured. */
    double cost() {
        return cost;
    }

    double hysteresis(double settlingSteps) {
        return HYSTERESIS + STANDARD_ERRORS * Math.sqrt(settlingSteps / steps);
    }

    /** Takes a mean cost over some steps. A higher one from fewer steps is more likely the aftermath of a worse law. */
    void measured(double meanCost, double overSteps) {
        if (meanCost < cost || overSteps >= steps) {
            cost = meanCost;
            steps = Math.max(1, overSteps);
        }
        falsified = false;
    }

    /** A prior's regulator that did not get its first steps is only a last resort, and says nothing about the plant. */
    void setEstablished(boolean value) {
        established = value;
    }

    boolean isEstablished() {
        return established;
    }

    /** It has failed while it was itself in force. That stands until it is measured again. */
    void falsify() {
        falsified = true;
    }

    boolean isFalsified() {
        return falsified;
    }

    /** Adds what an answer's departure from this law costs. */
    void departed(double departureCost) {
        departures += departureCost;
    }

    double departures() {
        return departures;
    }

    void forgetDepartures() {
        departures = 0;
    }

    @Override
    public void declare(Archive archive) {
        archive.put("law", law);
        cost = archive.number("cost", cost);
        steps = archive.number("steps", steps);
        falsified = archive.flag("falsified", falsified);
        established = archive.flag("established", established);
        departures = archive.number("departures", departures);
    }
}
