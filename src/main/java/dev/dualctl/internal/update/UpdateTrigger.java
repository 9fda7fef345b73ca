package dev.dualctl.internal.update;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.UpdateSchedule;
import dev.dualctl.internal.strategy.identify.EnergyBudget;
import dev.dualctl.internal.update.Design.Cause;
import org.jspecify.annotations.Nullable;

/** Decides when a design is due: on schedule, and as soon as something has happened that the last one did not foresee. */
public final class UpdateTrigger implements Stateful {
    /** A setpoint that keeps moving is followed by the law at once, but is redesigned for only this often. */
    private static final int STEPS_BETWEEN_SETPOINTS = 20;

    /** A failed design is tried again after a pause that doubles up to this many steps. */
    private static final long MAX_PAUSE = 1024;

    /** During a step test, a design comes when the test has gone on for this share longer. */
    private static final double SEARCH_GROWTH = 1 / 32.0;

    private final Settings settings;
    private final EnergyBudget budget;
    private final long startUpSteps;
    private final boolean triggered;

    private UpdateSchedule schedule;
    private long lastRequest;
    private long nextPlanned;
    private @Nullable Cause pending;
    private boolean setpointMoved;
    private boolean playsWave;
    private long searchBegin;

    private long nextSearch = Long.MAX_VALUE;
    private long pause;
    private long pausedUntil;

    public UpdateTrigger(Settings settings, EnergyBudget budget) {
        this.budget = budget;
        this.settings = settings;
        schedule = new UpdateSchedule(settings);
        startUpSteps = schedule.startUpSteps();
        nextPlanned = startUpSteps == 0 ? 0 : schedule.next(0);
        triggered = settings.uses(Ingredient.TRIGGER);
    }

    public void hear(Verdict verdict, long step) {
        if (verdict == Verdict.CONTRADICTED) {
            pending = Cause.CONTRADICTION;
            schedule = new UpdateSchedule(settings, step, true);
        } else if (verdict == Verdict.AWAKENED) {
            beginAgain(step);
        } else if (verdict == Verdict.OFFSET_MOVED && triggered) {
            retry(Cause.LOAD);
        } else if (verdict == Verdict.NOVEL && triggered && pending == null && !playsWave) {
            pending = Cause.TRIGGER;
        }
    }

    /** Learning begins again, on the same plant. */
    public void beginAgain(long step) {
        schedule = new UpdateSchedule(settings, step, schedule.plantChanged());
        nextPlanned = Math.min(nextPlanned, step);
    }

    public void setpointMoved() {
        setpointMoved = true;
    }

    /** Why a design is due at this step, or null if none is. */
    public @Nullable Cause due(long step) {
        if (step < pausedUntil || (step < startUpSteps && settings.start().isPresent())) {
            return null;
        }
        if (pending != null) {
            return pending;
        }
        if (step >= nextPlanned) {
            return step < startUpSteps ? Cause.START : Cause.SCHEDULE;
        }
        if (step >= nextSearch) {
            return Cause.SEARCH;
        }
        if (setpointMoved && step >= lastRequest + STEPS_BETWEEN_SETPOINTS) {
            return Cause.SETPOINT;
        }
        return budget.needsReplanning(step) ? Cause.BUDGET : null;
    }

    /** Notes a request, and returns the schedule that it plans with. */
    public UpdateSchedule requested(long step) {
        lastRequest = step;
        nextPlanned = schedule.next(step);
        pending = null;
        setpointMoved = false;
        budget.planned();
        return schedule;
    }

    /** Notes a design's arrival. A pending trigger is dropped, since it was measured against the older estimate. */
    public void arrived(Design design, long step) {
        if (pending == Cause.TRIGGER) {
            pending = null;
        }
        boolean failed = design.outcome() == Design.Outcome.FAILED;
        int wave = design.progress()
                .flatMap(unused -> design.law())
                .map(law -> law.periodic().columns())
                .orElse(0);
        // A plant test's wave is played whole. It is meant to take the plant somewhere new, so that is no reason to
        // design again.
        playsWave = wave > 0;
        nextPlanned = playsWave ? step + wave : nextPlanned;
        searchBegin = nextSearch == Long.MAX_VALUE ? step : searchBegin;
        nextSearch = design.unanswered().isEmpty()
                ? Long.MAX_VALUE
                : step + 1 + (long) (SEARCH_GROWTH * (step - searchBegin));
        pause = failed ? Math.min(MAX_PAUSE, 2 * pause + 1) : 0;
        pausedUntil = step + pause;
        if (failed || design.outcome() == Design.Outcome.STALE) {
            retry(Cause.RETRY);
        }
    }

    /** Makes a design due, whatever arrives meanwhile. */
    public void retry(Cause cause) {
        if (pending == null || pending == Cause.TRIGGER) {
            pending = cause;
        }
    }

    /** Whether the last design brought a plant test's wave. */
    public boolean playsWave() {
        return playsWave;
    }

    /** The step at which learning last began. */
    public long epoch() {
        return schedule.epoch();
    }

    /** Whether learning has begun again since {@code step}. */
    public boolean restartedSince(long step) {
        return schedule.epoch() > step;
    }

    @Override
    public void declare(Archive archive) {
        lastRequest = archive.count("lastRequest", lastRequest);
        nextPlanned = archive.count("nextPlanned", nextPlanned);
        setpointMoved = archive.flag("setpointMoved", setpointMoved);
        playsWave = archive.flag("playsWave", playsWave);
        searchBegin = archive.count("searchBegin", searchBegin);
        nextSearch = archive.count("nextSearch", nextSearch);
        pause = archive.count("pause", pause);
        pausedUntil = archive.count("pausedUntil", pausedUntil);
        pending = archive.constant("pending", pending, Cause.class);
        schedule = new UpdateSchedule(
                settings,
                archive.count("epoch", schedule.epoch()),
                archive.flag("plantChanged", schedule.plantChanged()));
    }
}
