package dev.dualctl.internal.alarm;

import static dev.dualctl.internal.base.Numbers.brief;
import static java.util.stream.Collectors.joining;

import dev.dualctl.internal.alarm.Notice.Level;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.ParameterEstimate;
import dev.dualctl.internal.estimate.Parametrisation;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.strategy.test.TestProgress;
import dev.dualctl.internal.update.Design;
import java.util.List;
import java.util.stream.IntStream;

/** Says what has been learnt: how far a plant test has come, the parameters of a known structure, and whether the data refutes it. */
public final class LearningNotices implements Stateful {
    /** The kind of notice that a plant test gives as it goes. */
    public static final String TEST_PROGRESS = "test-progress";

    /** A test speaks again when its error has changed by this factor. */
    private static final double NEWS = 1.25;

    /** A refuted structure fits again once its misfit is below this share of the bar, on this share of the rows that refuted it. */
    private static final double RECOVERY = 0.5;

    /** A notice names at most this many parameters. */
    private static final int MAX_NAMED = 12;

    private final Settings settings;
    private final NoticeListener listener;
    private double lastError;

    /** The rows of data that refuted the structure; 0 while it fits. */
    private double refutingRows;

    LearningNotices(Settings settings, NoticeListener listener) {
        this.settings = settings;
        this.listener = listener;
    }

    public void designed(Design design, long step) {
        design.progress().ifPresent(progress -> tell(progress, step));
        design.estimate().flatMap(Estimate::parameters).ifPresent(parameters -> checkStructure(parameters, step));
    }

    /** The run ends with this estimate in use. */
    public void ended(Estimate estimate, long step) {
        List<Parametrisation.Reading> readings = Parametrisation.readings(estimate, settings);
        if (!readings.isEmpty()) {
            say(
                    step,
                    Level.INFO,
                    "parameters",
                    "with two standard deviations to either side: "
                            + readings.stream()
                                    .limit(MAX_NAMED)
                                    .map(one -> one.name() + " = " + brief(one.value(), 5) + " ± "
                                            + brief(2 * one.deviation(), 2))
                                    .collect(joining(", "))
                            + (readings.size() > MAX_NAMED
                                    ? ", and " + (readings.size() - MAX_NAMED) + " more in the report"
                                    : ""));
        }
    }

    private void tell(TestProgress progress, long step) {
        double wanted = settings.strategy() instanceof Strategy.PlantTest test ? test.error() : 0;
        long horizon = settings.horizon().orElse(step);
        String now = "the model's relative error is " + percent(progress.error());
        if (progress.error() < wanted) {
            say(
                    step,
                    Level.INFO,
                    "test-ended",
                    now + ", below the " + percent(wanted) + " that was asked for, so the test ends");
        } else if (progress.error() > NEWS * lastError || NEWS * progress.error() < lastError) {
            lastError = progress.error();
            say(
                    step,
                    Level.INFO,
                    TEST_PROGRESS,
                    now + ", and should be " + percent(progress.errorAtHorizon()) + " at step " + horizon);
        }
    }

    private void checkStructure(ParameterEstimate estimate, long step) {
        String rows = IntStream.range(0, estimate.misfit().rows())
                .filter(i -> estimate.misfit().get(i, 0) > (refutingRows > 0 ? RECOVERY : 1))
                .mapToObj(i -> "row " + (i + 1) + " (" + settings.states().get(i) + ")")
                .collect(joining(" and "));
        if (refutingRows == 0 && !rows.isEmpty()) {
            refutingRows = estimate.rows();
            say(
                    step,
                    Level.ALARM,
                    "structure-refuted",
                    "the data refutes the prior's structure in " + rows
                            + ": an entry that is given as known is wrong there, or the plant has a load or a lag that the model lacks."
                            + " The known entries stay as they are, so correct them or give them a deviation");
        } else if (refutingRows > 0 && rows.isEmpty() && estimate.rows() >= RECOVERY * refutingRows) {
            refutingRows = 0;
            say(step, Level.INFO, "structure-fits", "the prior's structure fits the data again");
        }
    }

    private static String percent(double share) {
        return brief(100 * share, share < 0.995 ? 2 : 4) + " %";
    }

    private void say(long step, Level level, String kind, String message) {
        listener.notice(new Notice(step, level, kind, message));
    }

    @Override
    public void declare(Archive archive) {
        lastError = archive.number("lastError", lastError);
        refutingRows = archive.number("refutingRows", refutingRows);
    }
}
