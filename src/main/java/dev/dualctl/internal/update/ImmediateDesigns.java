package dev.dualctl.internal.update;

import org.jspecify.annotations.Nullable;

/** Makes each design whole, on the controller's own thread, at the step of its request. */
public final class ImmediateDesigns implements DesignSource {
    private @Nullable DesignRequest requested;

    @Override
    public void request(DesignRequest request) {
        requested = request;
    }

    @Override
    public @Nullable Design awaited() {
        DesignRequest request = requested;
        requested = null;
        return request == null ? null : request.solve(iterations -> false);
    }
}
