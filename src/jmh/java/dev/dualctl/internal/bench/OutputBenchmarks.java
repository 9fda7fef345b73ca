package dev.dualctl.internal.bench;

import dev.dualctl.internal.config.StudyFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.rig.RigPlant;
import dev.dualctl.internal.study.RigSubject;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * The time of a whole run of 4,000 steps on some process loops, with {@code outputs}, beside the same loops given as a state
 * with {@code history: 12} and no supervision, which is release 1's method. Both run on one thread, after a run to warm up.
 */
public final class OutputBenchmarks {
    private static final List<String> LOOPS = List.of("P1-1", "P2-1.5", "P4-4", "P8-0.8");
    private static final int STEPS = 4000;

    private OutputBenchmarks() {}

    public static void main(String[] args) {
        List<RigSubject> loops = StudyFile.read(Path.of("config/studies/loops.yaml")).subjects().stream()
                .map(RigSubject.class::cast)
                .toList();
        loops.stream().limit(40).forEach(loop -> seconds(loop, loop.settings()));
        seconds(
                loops.get(0),
                withHistory(loops.get(0).settings()).toBuilder().history(4).build());
        System.out.printf("%-10s%14s%14s%10s%n", "loop", "outputs, s", "history, s", "ratio");
        for (RigSubject loop : loops) {
            if (LOOPS.contains(loop.name())) {
                double ours = seconds(loop, loop.settings());
                double stacked = seconds(loop, withHistory(loop.settings()));
                System.out.printf("%-10s%14.3f%14.1f%10.0f%n", loop.name(), ours, stacked, stacked / ours);
            }
        }
    }

    private static Settings withHistory(Settings settings) {
        return settings.toBuilder()
                .outputs(false)
                .lags(0)
                .history(12)
                .without(Set.of(Ingredient.SUPERVISION))
                .build();
    }

    private static double seconds(RigSubject loop, Settings settings) {
        long start = System.nanoTime();
        Controller controller =
                new Controller(settings.toBuilder().horizon(STEPS).build(), ControlListener.NONE);
        ClosedLoop.run(controller, new RigPlant(loop.rig(), 1), STEPS);
        return (System.nanoTime() - start) / 1e9;
    }
}
