package dev.dualctl.internal.study;

import dev.dualctl.internal.control.Ingredient;
import dev.dualctl.internal.control.Strategy;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.function.LongFunction;

/** Every strategy on every plant with every seed. Runs that share a seed meet the same disturbances. */
public record Study(List<Subject> subjects, List<Contender> contenders, Protocol protocol, Seeds seeds) {
    /** A plant under a name. Random plants differ from seed to seed. */
    public record Subject(String name, int mostRegressors, LongFunction<Rig> rigForSeed) {}

    /** A strategy under a name. Its parameters may depend on n + m. */
    public record Contender(String name, IntFunction<Strategy> strategyForSize, Set<Ingredient> without) {}

    public Study {
        subjects = List.copyOf(subjects);
        contenders = List.copyOf(contenders);
    }

    public Study withSeeds(Seeds other) {
        return new Study(subjects, contenders, protocol, other);
    }

    public Study withSteps(long steps) {
        Protocol longer = new Protocol(
                steps,
                protocol.startUp(),
                protocol.prior(),
                protocol.noiseGiven(),
                protocol.x0Variance(),
                protocol.unitSpread());
        return new Study(subjects, contenders, longer, seeds);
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
    public List<Cell> run(int threads, Runnable progress) throws InterruptedException {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<Cell> cells = new ArrayList<>();
            for (Subject subject : subjects) {
                for (Contender contender : contenders) {
                    List<Future<Run>> pending = seeds.stream()
                            .mapToObj(seed -> pool.submit(() -> runOne(subject, contender, seed, progress)))
                            .toList();
                    cells.add(new Cell(subject.name(), contender.name(), await(pending)));
                }
            }
            return cells;
        } finally {
            pool.shutdownNow();
        }
    }

    private Run runOne(Subject subject, Contender contender, long seed, Runnable progress) {
        Rig rig = subject.rigForSeed().apply(seed);
        Strategy strategy = contender.strategyForSize().apply(rig.states() + rig.inputs());
        Run run = new Trial(protocol.stage(rig, strategy, contender.without(), seed)).run();
        progress.run();
        return run;
    }

    private static List<Run> await(List<Future<Run>> pending) throws InterruptedException {
        List<Run> runs = new ArrayList<>();
        for (Future<Run> future : pending) {
            try {
                runs.add(future.get());
            } catch (ExecutionException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
            }
        }
        return runs;
    }
}
