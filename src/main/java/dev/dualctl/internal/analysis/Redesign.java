package dev.dualctl.internal.analysis;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.SettingsParser;
import dev.dualctl.internal.record.LogPlayer;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.update.Design;
import dev.dualctl.internal.update.DesignRequest;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Recomputes every estimate, design and input of a log from its measurements alone. From the log it takes only what
 * the clock decided: the iteration at which each design stopped, and the step at which it arrived. A log has no previews,
 * so it also takes what a moving setpoint added to the inputs.
 */
public final class Redesign implements Consumer<Entry> {
    private final Settings settings;
    private final Deque<Design> logged = new ArrayDeque<>();

    private final LogPlayer player;
    private @Nullable Difference difference;
    private long designs;
    private long firstStep;
    private long steps;

    public Redesign(Settings settings, SettingsParser parser) {
        this.settings = settings;
        player = new Recomputing(parser, new ControlListener() {
            @Override
            public void design(Design design, long step) {
                compare(logged.poll(), design, step);
            }
        });
    }

    @Override
    public void accept(Entry entry) {
        if (player.hasMissedEntries() || difference != null) {
            return;
        }
        if (entry instanceof Entry.Designed designed) {
            logged.add(designed.design());
        } else if (entry instanceof Entry.Resumed || entry instanceof Entry.Changed) {
            logged.clear();
        } else if (entry instanceof Entry.Checkpoint checkpoint && steps == 0) {
            firstStep = checkpoint.steps();
        }
        player.accept(entry);
    }

    /** How many designs came out the same. */
    public long designs() {
        return designs;
    }

    /** How many steps were recomputed. No estimate can be recomputed beyond a gap, so they stop at the first. */
    public long steps() {
        return steps;
    }

    public Optional<Difference> firstDifference() {
        return Optional.ofNullable(difference);
    }

    private final class Recomputing extends LogPlayer {
        Recomputing(SettingsParser parser, ControlListener listener) {
            super(settings, parser, listener);
        }

        @Override
        protected Design design(@Nullable DesignRequest request, Design logged) {
            if (request == null) {
                // One that was under way at the first checkpoint cannot be made again.
                if (logged.requestedAt() >= firstStep) {
                    differ(controller().steps(), "the log has a design that is not due now");
                }
                return super.design(null, logged);
            }
            boolean neverFinished = logged.law().isEmpty();
            return neverFinished
                    ? request.failed(logged.remark())
                    : request.solve(iterations -> iterations >= logged.iterations());
        }

        @Override
        protected void answer(Entry.Step step) {
            Action action = controller().recompute(step.sample, this, step.action.guidance);
            steps += action.error == null ? 1 : 0;
            DesignRequest outstanding = outstanding();
            if (outstanding != null && !settings.realTime()) {
                differ(outstanding.step(), "a design is due now that the log does not have");
            }

            if (difference == null) {
                difference = Difference.between(step.action, action, settings);
            }
        }
    }

    private void compare(@Nullable Design was, Design now, long step) {
        if (was == null || was.requestedAt() != now.requestedAt() || was.cause() != now.cause()) {
            differ(Math.min(step, now.requestedAt()), "a design is due now that the log does not have");
        } else if (!was.estimate().equals(now.estimate())
                || !was.predictor()
                        .equals(
                                was.lacksErrors()
                                        ? now.predictor().map(ArxEstimate::withoutErrors)
                                        : now.predictor())) {
            differ(now.requestedAt(), "the estimate differs");
        } else if (!was.law().equals(now.law()) || was.outcome() != now.outcome()) {
            differ(step, "the designed policy differs");
        } else if (Double.compare(was.gap(), now.gap()) != 0 || was.iterations() != now.iterations()) {
            differ(step, "the design's gap or iterations differ");
        } else {
            designs++;
        }
    }

    private void differ(long step, String what) {
        if (difference == null) {
            difference = new Difference(step, what);
        }
    }
}
