package dev.dualctl.internal.actuate;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Limits;

/** Carries laws over from one set of limits to another, until a design has been made for the new ones. */
public record LimitChange(Limits before, Limits after) {
    /** For the law in force, whose plan for the old limits is better than none. The actuator keeps to the new ones in any case. */
    public ControlLaw forNow(ControlLaw law) {
        return carried(law, safeShift().isZero() ? law.constraints() : Constraints.NONE);
    }

    /** For a law that may come back much later. */
    public ControlLaw forGood(ControlLaw law) {
        return carried(law, Constraints.NONE);
    }

    private ControlLaw carried(ControlLaw law, Constraints plan) {
        if (before.equals(after)) {
            return law;
        }
        Matrix range = after.stateMin().beside(after.stateMax());
        boolean keepsMargins = range.equals(before.stateMin().beside(before.stateMax()));
        Constraints constraints =
                plan.withSetpointRange(keepsMargins ? law.constraints().setpointRange() : range);
        if (law instanceof IncrementalLaw old) {
            // Its reach is counted from the safe input.
            Matrix reach = old.reach().minus(safeShift().beside(safeShift()));
            return new IncrementalLaw(old.origin(), old.policy(), old.target(), old.periodic(), reach, constraints);
        }
        return law.with(constraints);
    }

    private Matrix safeShift() {
        return Matrix.column(after.safe()).minus(Matrix.column(before.safe()));
    }
}
