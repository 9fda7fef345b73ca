package dev.dualctl;

import dev.dualctl.internal.analysis.Projection;
import dev.dualctl.internal.analysis.RecentRun;
import java.util.Optional;

/** The law in force and the model behind it, from one step until the next design or reversion. It is immutable. */
public final class Snapshot {
    private final long step;
    private final Law law;
    private final Optional<Model> model;
    private final Optional<RecentRun.Excerpt> recent;

    Snapshot(long step, Law law, Optional<Model> model) {
        this(step, law, model, Optional.empty());
    }

    private Snapshot(long step, Law law, Optional<Model> model, Optional<RecentRun.Excerpt> recent) {
        this.recent = recent;
        this.step = step;
        this.law = law;
        this.model = model;
    }

    Snapshot after(Optional<RecentRun.Excerpt> steps) {
        return new Snapshot(step, law, model, steps);
    }

    /** {@return the step from which it holds} */
    public long step() {
        return step;
    }

    /** {@return the law in force} */
    public Law law() {
        return law;
    }

    /** {@return the model of the last design, or nothing before the first that had data or a prior} */
    public Optional<Model> model() {
        return model;
    }

    /**
     * {@return the target, the limits that bind and the paths ahead, as of the last command before this was taken} A snapshot in an event has none,
     * since its law has not acted yet. It is computed on the caller's thread, at each call.
     */
    public Optional<Prediction> prediction() {
        return recent.map(excerpt -> new Prediction(Projection.of(excerpt), excerpt.settings()));
    }

    @Override
    public String toString() {
        return "Snapshot[step=" + step + ", " + law
                + model.map(known -> ", " + known).orElse("") + "]";
    }
}
