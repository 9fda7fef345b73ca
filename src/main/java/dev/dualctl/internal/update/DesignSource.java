package dev.dualctl.internal.update;

import org.jspecify.annotations.Nullable;

/** Where a controller's designs are made: on another thread, at once, or long ago in a log. */
public interface DesignSource {
    /** Starts a design. There is no second request until the first has been answered. */
    void request(DesignRequest request);

    /** A design that was requested at an earlier step and takes effect at this one, or null. */
    default @Nullable Design finished(long step) {
        return null;
    }

    /** A design that the plant waits for, and that so takes effect at the step of its request, or null. */
    default @Nullable Design awaited() {
        return null;
    }
}
