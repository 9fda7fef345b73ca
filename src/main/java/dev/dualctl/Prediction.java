package dev.dualctl;

import dev.dualctl.internal.actuate.Target;
import dev.dualctl.internal.analysis.Projection;
import dev.dualctl.internal.base.Spelling;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What the controller is about to do, as of one step. It is immutable.
 *
 * <p>The signals are the states or outputs, then any disturbances, and then the inputs.
 */
public final class Prediction {
    private final Projection projection;
    private final List<String> signals;

    Prediction(Projection projection, Settings settings) {
        this.projection = projection;
        signals = IntStream.range(0, projection.target().rows())
                .mapToObj(settings::signalName)
                .toList();
    }

    /** {@return the step at which the paths begin} */
    public long step() {
        return projection.step();
    }

    /** {@return the names of the signals} */
    public List<String> signals() {
        return signals;
    }

    /** {@return a copy of the steady state that the law regulates about, with an entry for each signal} */
    public double[] target() {
        return projection.target().toArray();
    }

    /** {@return what holds a signal of the target, by its name: min, max, manual, held-back, or doubt about the model} */
    public Map<String, String> bindingLimits() {
        Map<String, String> limits = new LinkedHashMap<>();
        for (int signal = 0; signal < signals.size(); signal++) {
            if (projection.kinds().get(signal) != Target.Bound.NONE) {
                limits.put(signals.get(signal), Spelling.of(projection.kinds().get(signal)));
            }
        }
        return Collections.unmodifiableMap(limits);
    }

    /**
     * {@return a copy of each signal's path, as a row: its present value, and up to 100 more} It is what the model expects under the law and its
     * limits, with no noise and no new load. Before there is a model, it has the present value alone.
     */
    public double[][] paths() {
        return projection.paths().toRows();
    }

    @Override
    public String toString() {
        return "Prediction[step=" + step() + ", target=" + Arrays.toString(target()) + ", bindingLimits="
                + bindingLimits() + "]";
    }
}
