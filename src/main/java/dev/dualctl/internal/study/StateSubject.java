package dev.dualctl.internal.study;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.sim.Flaws;
import java.util.Optional;
import java.util.function.LongFunction;

/** A plant whose state is measured. Random plants and flaws differ from seed to seed. */
public record StateSubject(
        String name, int maxRegressors, LongFunction<StudyPlant> rigForSeed, Optional<FlawRanges> flaws)
        implements Study.Subject {
    /** A fixed controller works on a flawed plant if it costs at most this many times the optimum without flaws. */
    private static final double MAX_COST_OF_FLAWS = 10;

    private static final int MAX_DRAWS = 1000;

    @Override
    public int signals(long seed) {
        StudyPlant plant = rigForSeed.apply(seed);
        return plant.states() + plant.inputs();
    }

    @Override
    public RunResult run(Study.Contender contender, Protocol protocol, long seed) {
        return new Trial(stage(contender, protocol, seed)).run();
    }

    /** A flawed plant is drawn again until the controller that the run is given works on it. */
    private Scenario stage(Study.Contender contender, Protocol protocol, long seed) {
        for (long draw = 0; draw < MAX_DRAWS; draw++) {
            long drawSeed = seed ^ (draw << 32);
            StudyPlant rig = rigForSeed.apply(drawSeed);
            Strategy strategy = contender.strategyForSize().apply(rig.states() + rig.inputs());
            Flaws drawn = flaws.map(ranges -> ranges.draw(drawSeed)).orElse(Flaws.NONE);
            Scenario scenario = protocol.stage(rig, drawn, strategy, contender.without(), seed, drawSeed);
            if (flaws.isEmpty() || givenControllerWorks(scenario)) {
                return scenario;
            }
        }
        throw new BadInputException(name + ": the start gain or prior works on none of " + MAX_DRAWS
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
}
