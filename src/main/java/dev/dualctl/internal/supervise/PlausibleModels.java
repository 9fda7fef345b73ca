package dev.dualctl.internal.supervise;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.sense.StackedState;
import dev.dualctl.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Models drawn from a posterior, in opposite pairs. One step always gives the same draws. */
public record PlausibleModels(Estimate estimate, Settings settings, long step) {
    /** Loops are damped so, lest a state that drifts and that no input reaches make every gain look unstable. */
    static final double DAMPING = 1 - 1e-3;

    /** With this many models, one alone is a risk of under 5 %. */
    private static final int COUNT = 24;

    private static final int MAX_DRAWS = 4 * COUNT;

    /** Fewer models than this are too few to judge by. */
    private static final int MIN_COUNT = COUNT / 4;

    /** While a gain is known to work, models on which it would not are known to be wrong. None, if too few are left. */
    List<LinearSystem> draw(Optional<Matrix> workingGain) {
        Noise random = new Noise(settings.seed(), Noise.Stream.STRATEGY).at(-1 - step);
        List<LinearSystem> models = new ArrayList<>();
        for (int drawn = 0; drawn < MAX_DRAWS && models.size() < COUNT; drawn += 2) {
            Matrix error = Models.plausibleError(estimate, settings, random);
            for (int sign = -1; sign <= 1; sign += 2) {
                LinearSystem model = StackedState.system(estimate.theta().plus(sign, error), settings);
                if (workingGain.isEmpty() || holds(workingGain.get(), model)) {
                    models.add(model);
                }
            }
        }
        return models.size() >= MIN_COUNT ? models : List.of();
    }

    /** Whether the gain is unstable on the estimate, and on all but one of the models. */
    public boolean refute(Matrix gain) {
        return !isStable(Models.stacked(estimate, settings).closedLoop(gain))
                && draw(Optional.empty()).stream()
                                .filter(model -> holds(gain, model))
                                .count()
                        <= 1;
    }

    private static boolean holds(Matrix gain, LinearSystem model) {
        return isStable(model.closedLoop(gain).times(DAMPING));
    }

    static boolean isStable(Matrix closedLoop) {
        return Lyapunov.of(closedLoop).isPresent();
    }
}
