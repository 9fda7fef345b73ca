package dev.dualctl.internal.study.everyday;

import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.study.Seeds;
import dev.dualctl.internal.study.Workers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Every family in every situation, for each thing that the controller may be told. Each seed is another plant.
 *
 * @param reader makes settings from the text of a controller file
 */
public record EverydayStudy(
        List<Family> families,
        List<Situation> situations,
        List<Told> told,
        Seeds seeds,
        Function<String, Settings> reader) {

    /** The runs of one family with one thing told, by situation. */
    public record Table(Family family, Told told, Map<Situation, List<Score>> scores) {
        public List<Score> allScores() {
            return scores.values().stream().flatMap(List::stream).toList();
        }
    }

    public long runCount() {
        return (long) families.size() * situations.size() * told.size() * seeds.count();
    }

    /**
     * Runs it all. The result is the same for any number of threads.
     *
     * @param progress called after each run, from any thread
     */
    public List<Table> run(int threads, Runnable progress) throws InterruptedException {
        Tuning tuning = new Tuning();
        try (Workers workers = new Workers(threads, progress)) {
            List<Table> tables = new ArrayList<>();
            for (Family family : families) {
                for (Told what : told) {
                    Map<Situation, List<Score>> scores = new LinkedHashMap<>();
                    for (Situation situation : situations) {
                        scores.put(
                                situation,
                                workers.run(
                                        seeds,
                                        seed -> score(EverydayPlant.random(family, seed), situation, what, tuning)));
                    }
                    tables.add(new Table(family, what, scores));
                }
            }
            return tables;
        }
    }

    private Score score(EverydayPlant plant, Situation situation, Told what, Tuning tuning) {
        PiGains fixed = tuning.best(plant, situation);
        AdaptiveFeedback adaptive =
                new AdaptiveFeedback(reader.apply(ControllerText.of(plant, situation.conditions(plant), what, fixed)));
        try {
            Trace run = Simulation.run(plant, situation, adaptive);
            return Score.of(plant.seed(), run, fixed.run(plant, situation), adaptive.failedDesigns());
        } catch (RuntimeException e) {
            throw new IllegalStateException(
                    "family=%s situation=%s told=%s seed=%d: %s"
                            .formatted(plant.family(), situation, what, plant.seed(), e),
                    e);
        }
    }
}
