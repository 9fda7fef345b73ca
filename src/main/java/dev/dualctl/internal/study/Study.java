package dev.dualctl.internal.study;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.sim.Flaws;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.function.LongFunction;

/** Every strategy on every plant with every seed. Runs that share a seed meet the same disturbances. */
public record Study(List<Subject> subjects, List<Contender> contenders, Protocol protocol, Seeds seeds) {
    /** A fixed controller works on a flawed plant if it costs at most this many times the optimum without flaws. */
    private static final double MAX_COST_OF_FLAWS = 10;

    private static final int MAX_DRAWS = 1000;

    /** A plant under a name. Random plants and flaws differ from seed to seed. */
    public record Subject(
            String name, int maxRegressors, LongFunction<StudyPlant> rigForSeed, Optional<FlawRanges> flaws) {}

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
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<ResultCell> cells = new ArrayList<>();
            for (Subject subject : subjects) {
                for (Contender contender : contenders) {
                    List<Future<RunResult>> pending = seeds.stream()
                            .mapToObj(seed -> pool.submit(() -> runOne(subject, contender, seed, progress)))
                            .toList();
                    cells.add(new ResultCell(subject.name(), contender.name(), await(pending)));
                }
            }
            return cells;
        } finally {
            pool.shutdownNow();
        }
    }

    private RunResult runOne(Subject subject, Contender contender, long seed, Runnable progress) {
        RunResult run = new Trial(stage(subject, contender, seed)).run();
        progress.run();
        return run;
    }

    /** A flawed plant is drawn again until the controller that the run is given works on it. */
    private Scenario stage(Subject subject, Contender contender, long seed) {
        for (long draw = 0; draw < MAX_DRAWS; draw++) {
            long drawSeed = seed ^ (draw << 32);
            StudyPlant rig = subject.rigForSeed().apply(drawSeed);
            Strategy strategy = contender.strategyForSize().apply(rig.states() + rig.inputs());
            Flaws flaws = subject.flaws().map(ranges -> ranges.draw(drawSeed)).orElse(Flaws.NONE);
            Scenario scenario = protocol.stage(rig, flaws, strategy, contender.without(), seed, drawSeed);
            if (subject.flaws().isEmpty() || givenControllerWorks(scenario)) {
                return scenario;
            }
        }
        throw new BadInputException(subject.name() + ": the start gain or prior works on none of " + MAX_DRAWS
                + " draws of these flaws; make them smaller");
    }

    private static boolean givenControllerWorks(Scenario flawed) {
        long steps = flawed.settings().horizon().orElseThrow();
        double optimal = steps
                * Lqr.solve(flawed.plant().system(), flawed.settings().cost())
                        .orElseThrow()
                        .averageCost(flawed.plant().noise());
        return FixedController.of(flawed)
                .map(fixed -> fixed.costOf(steps) <= MAX_COST_OF_FLAWS * optimal)
                .orElse(true);
    }

    private static List<RunResult> await(List<Future<RunResult>> pending) throws InterruptedException {
        List<RunResult> runs = new ArrayList<>();
        for (Future<RunResult> future : pending) {
            try {
                runs.add(future.get());
            } catch (ExecutionException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
            }
        }
        return runs;
    }
}
