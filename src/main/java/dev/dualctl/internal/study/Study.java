package dev.dualctl.internal.study;

import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Strategy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;

/** Every strategy on every plant with every seed. Runs that share a seed meet the same disturbances. */
public record Study(List<Subject> subjects, List<Contender> contenders, Protocol protocol, Seeds seeds) {
    /** A plant under a name. */
    public sealed interface Subject permits StateSubject, RigSubject {
        String name();

        /** n + m, for a seed. */
        int signals(long seed);

        RunResult run(Contender contender, Protocol protocol, long seed);
    }

    /** A controller that knows the plant. */
    public enum Reference {
        LQG,
        PID
    }

    /**
     * A strategy under a name. Its parameters may depend on n + m.
     *
     * @param reference what runs in place of the strategy
     */
    public record Contender(
            String name,
            IntFunction<Strategy> strategyForSize,
            Set<Ingredient> without,
            Optional<Reference> reference) {}

    public Study {
        subjects = List.copyOf(subjects);
        contenders = List.copyOf(contenders);
    }

    public Study withSeeds(Seeds other) {
        return new Study(subjects, contenders, protocol, other);
    }

    public Study withSteps(long steps) {
        return new Study(subjects, contenders, protocol.withSteps(steps), seeds);
    }

    public long runCount() {
        return (long) subjects.size() * contenders.size() * seeds.count();
    }

    /**
     * Runs it all. The result is the same for any number of threads.
     *
     * @param progress called after each run, from any thread
     * @return a cell for each plant and strategy, plant by plant
     */
    public List<ResultCell> run(int threads, Runnable progress) throws InterruptedException {
        try (Workers workers = new Workers(threads, progress)) {
            List<ResultCell> cells = new ArrayList<>();
            for (Subject subject : subjects) {
                for (Contender contender : contenders) {
                    List<RunResult> runs = workers.run(seeds, seed -> subject.run(contender, protocol, seed));
                    cells.add(new ResultCell(subject.name(), contender.name(), runs));
                }
            }
            return cells;
        }
    }
}
