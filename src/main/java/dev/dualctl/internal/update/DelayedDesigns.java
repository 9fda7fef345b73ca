package dev.dualctl.internal.update;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Makes each design on the controller's own thread, a fixed number of steps after its request. Zero is lock-step. */
public final class DelayedDesigns implements DesignSource {
    private final long delay;
    private final IntPredicate stop;
    private @Nullable DesignRequest underWay;

    /** @param stop cuts designs short, as in {@link DesignRequest#solve} */
    public DelayedDesigns(long delay, IntPredicate stop) {
        this.delay = delay;
        this.stop = stop;
    }

    @Override
    public void request(DesignRequest request) {
        underWay = request;
    }

    @Override
    public @Nullable Design finished(long step) {
        if (underWay == null || step < underWay.step() + delay) {
            return null;
        }
        Design design = underWay.solve(stop);
        underWay = null;
        return design;
    }

    @Override
    public @Nullable Design awaited() {
        return underWay == null ? null : finished(underWay.step());
    }
}
