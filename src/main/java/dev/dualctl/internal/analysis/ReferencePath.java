package dev.dualctl.internal.analysis;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.path.Anticipation;
import dev.dualctl.internal.strategy.path.LoopResponses;
import dev.dualctl.internal.strategy.path.SetpointPath;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/** What a reference controller adds to its inputs on a moving setpoint. A log has no previews, so it goes by the setpoint's past. */
final class ReferencePath {
    private final Settings settings;
    private final SetpointPath path;
    private final Sample noPreview;
    private final double[] addition;
    private Optional<Anticipation> tracker = Optional.empty();

    ReferencePath(Settings settings) {
        this.settings = settings;
        path = new SetpointPath(settings);
        noPreview = new Sample(settings.stateCount(), settings.inputCount());
        addition = new double[settings.inputCount()];
    }

    /** Takes in a usable step. The loop is asked for when the setpoint first moves. */
    double[] addition(Action action, Supplier<LoopResponses> loop) {
        path.observe(action.setpoint, action.offControl);
        Arrays.fill(addition, 0);
        if (path.isMoving()) {
            tracker = tracker.or(() -> Anticipation.of(loop.get(), settings.cost(), Matrix.zeros(addition.length, 1)));
            tracker.ifPresent(
                    gains -> path.anticipate(gains, noPreview, action.offControl, Matrix.zeros(0, 2), addition));
        }
        return addition;
    }

    boolean isMoving() {
        return path.isMoving();
    }
}
