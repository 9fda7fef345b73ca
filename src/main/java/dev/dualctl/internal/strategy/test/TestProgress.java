package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.archive.Form;

/**
 * How far a plant test has come.
 *
 * @param error the model's relative error now
 * @param errorAtHorizon what the plan expects it to be at the test's end
 * @param peakCost the most that the planned wave costs in a step
 */
public record TestProgress(double error, double errorAtHorizon, double peakCost) {
    public static final Form<TestProgress> FORM = new Form<>(
            (archive, progress) -> {
                archive.put("error", progress.error);
                archive.put("errorAtHorizon", progress.errorAtHorizon);
                archive.put("peakCost", progress.peakCost);
            },
            archive -> new TestProgress(
                    archive.get("error", Double.class),
                    archive.get("errorAtHorizon", Double.class),
                    archive.get("peakCost", Double.class)));
}
