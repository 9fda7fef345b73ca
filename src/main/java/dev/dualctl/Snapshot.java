package dev.dualctl;

import java.util.Optional;

/** The law in force and the model behind it, from one step until the next design or reversion. It is immutable. */
public final class Snapshot {
    private final long step;
    private final Law law;
    private final Optional<Model> model;

    Snapshot(long step, Law law, Optional<Model> model) {
        this.step = step;
        this.law = law;
        this.model = model;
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

    @Override
    public String toString() {
        return "Snapshot[step=" + step + ", " + law
                + model.map(known -> ", " + known).orElse("") + "]";
    }
}
