package dev.dualctl.internal.study;

import java.util.List;
import java.util.Map;

/**
 * The result of one run.
 *
 * @param diverged whether it lost more than the optimal controller spends in 250,000 steps
 * @param stabilised whether its last gain stabilises the true plant; for output feedback, whether the run did not diverge
 * @param failedDesigns how many of its designs failed
 * @param checkpoints the measures along the run, evenly or episode by episode; the last are the final ones
 */
public record RunResult(
        long seed, boolean diverged, boolean stabilised, int failedDesigns, List<Checkpoint> checkpoints) {
    /** The measures after some steps, not counting the start-up. */
    public record Checkpoint(long step, Map<Measure, Double> values) {}

    /** The measures at the end. */
    public Map<Measure, Double> values() {
        return checkpoints.get(checkpoints.size() - 1).values();
    }
}
