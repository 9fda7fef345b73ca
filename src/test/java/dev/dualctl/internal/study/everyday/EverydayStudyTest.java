package dev.dualctl.internal.study.everyday;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EverydayStudyTest {
    private static final String SHIPPED = "config/studies/everyday.yaml";

    @TempDir
    Path folder;

    private static Settings settings(EverydayPlant plant, Situation situation, Told told) {
        return ControllerFile.settingsOf(ControllerText.of(
                plant,
                situation.conditions(plant),
                told,
                Tuning.candidates(plant).get(0)));
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void theControllerIsToldWhatTheVariantSaysAndNoMore(Family family) {
        EverydayPlant plant = EverydayPlant.random(family, 2);
        Settings nothing = settings(plant, Situation.CALM, Told.NOTHING);
        assertThat(nothing.outputs()).isEqualTo(family != Family.STATES);
        assertThat(nothing.signs().isZero()).isTrue();
        assertThat(nothing.start()).isEmpty();
        assertThat(nothing.initialInput()[0]).isEqualTo(plant.first().rest());

        assertThat(settings(plant, Situation.CALM, Told.DIRECTION).signs().get(0, 0)
                        * plant.first().gain())
                .isPositive();
        assertThat(settings(plant, Situation.CALM, Told.PID).pid().orElseThrow().ki())
                .isEqualTo(Tuning.candidates(plant).get(0).ki());
        assertThat(settings(plant, Situation.FORGETTING, Told.NOTHING).forgetting())
                .isEqualTo(0.999);
        assertThat(settings(plant, Situation.FROM_COLD, Told.NOTHING).initialInput())
                .containsOnly(0);

        Settings away = settings(plant, Situation.AWAY_FROM_SAFE, Told.PID);
        assertThat(away.limits().safe()).containsOnly(0);
        assertThat(away.initialInput()).isEqualTo(nothing.initialInput());
    }

    @Test
    void aScoreComparesCostsAndTheErrorAtTheEnd() {
        Trace fixed = trace(1, 1, 0.5);
        assertThat(Score.of(7, trace(11, 1, 2.9), fixed, 0)).isEqualTo(new Score(7, 5, 1, false, 0));
        assertThat(Score.of(7, trace(3, 3, 3.1), fixed, 0)).isEqualTo(new Score(7, 3, 3, true, 0));
    }

    private static Trace trace(double earlyCost, double laterCost, double error) {
        return new Trace(Stream.concat(
                        Collections.nCopies(400, new Trace.Step(0, 0, 0, 0, 0, 0, 99, earlyCost)).stream(),
                        Collections.nCopies(600, new Trace.Step(0, 0, 0, 0, 0, 0, error, laterCost)).stream())
                .toList());
    }

    @Test
    void aTallyHasTheGeometricMeanTheShareOver2AndTheWorst() {
        Tally tally = Tally.of(List.of(new Score(4, 0.5, 9, false, 0), new Score(5, 8, 1, true, 0)));
        assertThat(tally.costRatio().geometricMean()).isCloseTo(2, within(1e-12));
        assertThat(tally.costRatio().shareOver2()).isEqualTo(0.5);
        assertThat(tally.costRatio().worstSeed()).isEqualTo(5);
        assertThat(tally.laterCostRatio().worst()).isEqualTo(9);
        assertThat(tally.lost()).isEqualTo(1);
    }

    /** The model's own error leaves a little of so large a fall unexplained, which a weak or reversed gain would fit. */
    @Test
    void anOutageIsNotTakenForANewGain() {
        JsonNode all = Cli.run(
                        "study",
                        SHIPPED,
                        "--families=single",
                        "--situations=outage",
                        "--told=nothing",
                        "--seeds=1-32",
                        "--json")
                .json()
                .at("/everyday/0/all");
        assertThat(all.at("/laterCostRatio/worst").asDouble()).isBetween(1.0, 1.5);
    }

    @Test
    @Timeout(300)
    void theShippedStudyRunsOnEveryFamilyWithEverythingTold() {
        JsonNode tables = Cli.run(
                        "study", SHIPPED, "--situations=calm", "--told=nothing,direction,pid", "--seeds=1", "--json")
                .json()
                .get("everyday");
        assertThat(tables).hasSize(9).allSatisfy(table -> {
            assertThat(table.get("situations").get("calm")).isEqualTo(table.get("all"));
            assertThat(table.at("/all/laterCostRatio/worst").asDouble())
                    .as(table.toString())
                    .isBetween(0.1, 3.0);
        });
    }

    @Test
    void aRunIsTheSameAloneOrAmongOthersAndOnAnyNumberOfThreads() throws IOException {
        List<String> whole = rows("outage,spikes", "1-2", 2);
        assertThat(whole).hasSize(4).doesNotHaveDuplicates();
        assertThat(rows("spikes", "2-2", 1)).containsExactly(whole.get(3));
        assertThat(whole.get(3)).startsWith("single,nothing,spikes,2,");
    }

    private List<String> rows(String situations, String seeds, int threads) throws IOException {
        Path csv = folder.resolve("runs.csv");
        Cli study = Cli.run(
                "study",
                SHIPPED,
                "--families=single",
                "--situations=" + situations,
                "--seeds=" + seeds,
                "--threads=" + threads,
                "--csv=" + csv);
        assertThat(study.out())
                .contains("single, told nothing", "spikes", "all")
                .doesNotContain("coupled", "calm");
        return Files.readAllLines(csv).stream().skip(1).toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {everyday: {situations: [outtage]}, seeds: 1} | --seeds=1         | did you mean outage?
            {everyday: {families: []}, seeds: 1}          | --seeds=1         | everyday.families: expected at least one
            {everyday: {}}                                | --threads=1       | the key seeds is required
            {everyday: {}, seeds: 1, steps: 5}            | --seeds=1         | steps: unknown key
            {everyday: {}, seeds: 1}                      | --steps=5         | --steps: each situation
            {everyday: {}, seeds: 1}                      | --told=everything | --told: expected one of nothing, direction, pid
            {everday: {}, seeds: 1}                       | --seeds=1         | did you mean everyday?
            {plants: [], seeds: 1}                        | --situations=calm | has no key everyday
            """)
    void aWrongFileOrFlagIsRefusedInOneLine(String text, String flag, String words) throws IOException {
        Cli.run("study", Files.writeString(folder.resolve("study.yaml"), text), flag)
                .assertRefused(words);
    }
}
