package dev.dualctl.internal.analysis;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Where a recomputed run first parts from its log. */
public record Difference(long step, String what) {
    /** Null if the two answers have the same bits. */
    static @Nullable Difference between(Action logged, Action recomputed, Settings settings) {
        if ((logged.error == null) != (recomputed.error == null)) {
            return new Difference(
                    logged.step,
                    logged.error == null
                            ? "the frame was used, but is now refused: " + recomputed.error
                            : "the frame is now used, but was refused: " + logged.error);
        }
        if (logged.step != recomputed.step) {
            return new Difference(recomputed.step, "the log goes on with step " + logged.step);
        }
        for (int i = 0; i < logged.input.length; i++) {
            if (Double.compare(logged.input[i], recomputed.input[i]) != 0) {
                return new Difference(
                        logged.step,
                        settings.inputs().get(i) + " logged=" + logged.input[i] + " recomputed=" + recomputed.input[i]);
            }
        }
        return null;
    }
}
