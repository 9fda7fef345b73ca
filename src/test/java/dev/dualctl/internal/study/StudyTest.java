package dev.dualctl.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dualctl.internal.config.EverydayFile;
import dev.dualctl.internal.config.PlantTestFile;
import dev.dualctl.internal.config.StudyFile;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyTest {
    private static final Path STUDIES = Path.of("config", "studies");

    @TempDir
    Path folder;

    /** A shipped study, cut down to some of its plants and strategies. The seeds are none of the manual's. */
    private static List<ResultCell> slice(String file, String plants, String strategies, int seeds)
            throws InterruptedException {
        Study whole = StudyFile.read(STUDIES.resolve(file + ".yaml"));
        return new Study(
                        whole.subjects().stream()
                                .filter(subject -> subject.name().matches(plants))
                                .toList(),
                        whole.contenders().stream()
                                .filter(contender -> contender.name().matches(strategies))
                                .toList(),
                        whole.protocol(),
                        new Seeds(1, seeds))
                .run(2, () -> {});
    }

    private static void assertSound(List<ResultCell> cells) {
        assertThat(cells.stream().flatMap(cell -> cell.runs().stream()))
                .isNotEmpty()
                .allMatch(run -> !run.diverged() && run.stabilised() && run.failedDesigns() == 0);
    }

    private static void assertNoWorseThanFixed(List<ResultCell> cells) {
        assertThat(cells).isNotEmpty().allSatisfy(cell -> {
            assertThat(cell.count(RunResult::diverged)).as(cell.plant()).isZero();
            assertThat(cell.max(Measure.COST_OVER_FIXED)).as(cell.plant()).isLessThan(1.25);
        });
    }

    @Test
    void withLateDesignsAndLateRepliesNoRunIsMuchWorseThanItsStartGain() throws InterruptedException {
        assertNoWorseThanFixed(slice("real-time", "(?!quadrotor).*", "dual", 6));
        assertNoWorseThanFixed(slice("real-time", "quadrotor", "dual", 4));
    }

    @Test
    void onPlantsOutsideTheModelNoRunIsMuchWorseThanTheControllerThatItWasGiven() throws InterruptedException {
        assertNoWorseThanFixed(slice("flaws-start", ".*", "dual", 12));
        assertNoWorseThanFixed(slice("flaws-prior", ".*", "dual", 12));
    }

    @Test
    @Timeout(400)
    void withoutSupervisionADeadTimeRuinsSomeRuns() throws InterruptedException {
        assertThat(slice("flaws-start", "delay", "unsupervised", 12).get(0).max(Measure.COST_OVER_FIXED))
                .isGreaterThan(3);
    }

    @Test
    void onThePapersPlantTheMedianPairedRegretIsUnder45() throws InterruptedException {
        List<ResultCell> cells = slice("suite", "paper", "dual", 100);
        assertSound(cells);
        assertThat(cells.get(0).median(Measure.PAIRED_REGRET).value()).isLessThan(45);
    }

    @Test
    @Timeout(300)
    void dualBeatsTheBestBaselineWhereExplorationMatters() throws InterruptedException {
        List<ResultCell> cells = slice("suite", "uav|not-controllable", ".*", 30);
        assertSound(
                cells.stream().filter(cell -> cell.strategy().equals("dual")).toList());
        List<Comparison> comparisons = Comparison.of(cells);
        assertThat(comparisons)
                .hasSize(2)
                .allSatisfy(one ->
                        assertThat(one.ratio().value()).as(one.toString()).isLessThan(1));
        assertThat(Comparison.geometricMean(comparisons)).isLessThan(0.9);
    }

    /** Its lead there comes from the hedged feedback, which hedged naive has too. */
    @Test
    void onTheBoeingDualBeatsCertaintyEquivalenceAndThompsonAndStaysNearHedgedNaive() throws InterruptedException {
        List<ResultCell> cells = slice("suite", "boeing-747", "dual|certainty-equivalence|hedged-naive|thompson", 20);
        assertSound(cells.subList(0, 1));
        double dual = cells.get(0).mean(Measure.PAIRED_REGRET).value();
        assertThat(cells.subList(1, 4))
                .allSatisfy(other -> assertThat(
                                dual / other.mean(Measure.PAIRED_REGRET).value())
                        .as(other.strategy())
                        .isLessThan(other.strategy().equals("hedged-naive") ? 1.5 : 0.9));
    }

    @Test
    void randomPlantsAndColdStartsEndStabilised() throws InterruptedException {
        assertSound(slice("robustness", "random", "dual", 20));
        assertSound(slice("cold-start", ".*", "dual", 15));
    }

    @Test
    void unitsDoNotMatter() throws InterruptedException {
        double plain = slice("suite", "laplacian", "dual", 10)
                .get(0)
                .mean(Measure.PAIRED_REGRET)
                .value();
        double scaled = slice("units", "laplacian", "dual", 10)
                .get(0)
                .mean(Measure.PAIRED_REGRET)
                .value();
        assertThat(scaled).isCloseTo(plain, withinPercentage(2));
    }

    @Test
    void identificationKeepsItsBudgetAndHalvesWhiteNoisesObjective() throws InterruptedException {
        List<ResultCell> cells = slice("figure-1bc", ".*", "optimal|white-noise", 20);
        assertThat(cells).allMatch(cell -> cell.max(Measure.ENERGY) < 1.5);
        assertThat(cells.get(1).median(Measure.OBJECTIVE_AT_EQUAL_ENERGY).value())
                .isGreaterThan(2
                        * cells.get(0).median(Measure.OBJECTIVE_AT_EQUAL_ENERGY).value());
    }

    @Test
    void everyShippedStudyOfStrategiesRuns() throws IOException {
        try (Stream<Path> files = Files.list(STUDIES)) {
            assertThat(files.filter(file -> EverydayFile.read(file).isEmpty()
                            && PlantTestFile.read(file).isEmpty()))
                    .isNotEmpty()
                    .allSatisfy(file -> {
                        Study whole = StudyFile.read(file);
                        // A family has hundreds of plants, which are all read but differ only in their numbers.
                        int stride = 1 + whole.subjects().size() / 8;
                        List<Study.Subject> some = IntStream.range(
                                        0, whole.subjects().size())
                                .filter(i -> i % stride == 0)
                                .mapToObj(whole.subjects()::get)
                                .toList();
                        Study brief =
                                new Study(some, whole.contenders(), whole.protocol(), Seeds.parse("1")).withSteps(8);
                        assertThat(brief.run(2, () -> {}))
                                .hasSize(some.size() * whole.contenders().size());
                    });
        }
    }

    @Test
    void theResultIsTheSameForAnyThreadCountAndAnySplitOfTheSeeds() throws IOException {
        List<String> whole = rows("1-4", 1);
        assertThat(rows("1-4", 3)).isEqualTo(whole).hasSize(16);
        assertThat(Stream.concat(rows("1-1", 2).stream(), rows("2-4", 2).stream()))
                .containsExactlyInAnyOrderElementsOf(whole);
    }

    private List<String> rows(String seeds, int threads) throws IOException {
        Path csv = folder.resolve("runs.csv");
        Cli study = Cli.run(
                "study",
                STUDIES.resolve("cold-start.yaml"),
                "--steps",
                100,
                "--seeds",
                seeds,
                "--threads",
                threads,
                "--csv",
                csv);
        assertThat(study.out()).contains("95 % intervals", "geometric mean");
        return Files.readAllLines(csv).stream().skip(1).toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "strategies: [daul]          | expected one of dual",
                "strategies: [dual, dual]    | listed twice",
                "strategies: []              | at least one",
                "seeds: 9-3                  | a range such as",
                "plants: [nowhere.yaml]      | nowhere.yaml",
                "plants: [{name: p, plant: {A: [[2]], B: [[0]], cost: {Q: 1, R: 1}}}] | cannot be stabilised",
                "prior: {openLoop: {steps: 1, probe: 1, noise: 1}} | prior.openLoop.steps",
                "strategies: [dual, {strategy: identify, identify: {episode: 5, budget: 1}}] | all to be identify"
            })
    void aWrongStudyIsRefusedInOneLine(String line, String words) throws IOException {
        String sound =
                "plants: [{name: p, plant: {A: [[1]], B: [[1]], cost: {Q: 1, R: 1}}}]\nstrategies: [dual]\nseeds: 2\nsteps: 9\n";
        String key = line.substring(0, line.indexOf(':'));
        Path file = Files.writeString(folder.resolve("study.yaml"), sound.replaceAll(key + ":.*\n", "") + line);
        Cli.run("study", file).assertRefused("study.yaml:", words);
    }

    @Test
    void intervalsMatchTheTextbook() {
        double[] samples = IntStream.rangeClosed(1, 20).asDoubleStream().toArray();
        assertThat(Interval.mean(samples).high()).isCloseTo(10.5 + 2.093024 * Math.sqrt(35.0 / 20), within(1e-5));
        assertThat(Interval.median(samples)).isEqualTo(new Interval(10.5, 6, 15));
    }
}
