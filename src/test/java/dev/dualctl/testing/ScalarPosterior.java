package dev.dualctl.testing;

import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.PlanningContext;
import dev.dualctl.internal.strategy.UpdateSchedule;
import java.nio.file.Path;

/** What a design knows of x⁺ = a x + b u + w, with unit noise and unit weights. */
public final class ScalarPosterior {
    private ScalarPosterior() {}

    /** The two entries are independent, with these deviations. */
    public static PlanningContext of(double a, double deviationOfA, double b, double deviationOfB) {
        Settings settings = ControllerFile.parse("{states: 1, inputs: 1, cost: {Q: 1, R: 1}}", Path.of("scalar"))
                .settings();
        Matrix root = Matrix.diagonal(new double[] {1 / deviationOfA, 1 / deviationOfB});
        Estimate estimate = new Estimate(Matrix.column(a, b).transpose(), root, Matrix.identity(1), 100, false);
        Lqr lqr = Lqr.solve(Models.stacked(estimate, settings), settings.cost()).orElseThrow();
        return PlanningContext.of(
                100, new UpdateSchedule(settings), estimate, lqr, Matrix.column(0), Matrix.column(0), 0);
    }
}
