package dev.dualctl.internal.web;

import static dev.dualctl.internal.web.Runs.NAMES;
import static dev.dualctl.internal.web.Runs.last;
import static dev.dualctl.internal.web.Runs.numbers;
import static dev.dualctl.internal.web.Runs.series;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a report holds. {@link PagesTest} checks what a browser makes of it. */
class ReportTest {
    private static Path log;

    @TempDir
    Path folder;

    @BeforeAll
    static void record(@TempDir Path shared) {
        log = Runs.record(shared.resolve("first"), 600, 1);
    }

    @Test
    void theSignalsAreThoseOfTheExportWithTheirSetpointsAndLimits() throws IOException {
        JsonNode page = report(log);

        List<String> rows = Cli.run("export", log).out().lines().skip(1).toList();
        for (int i = 0; i < NAMES.size(); i++) {
            int column = 1 + i;
            double[] exported = rows.stream()
                    .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[column]))
                    .toArray();
            assertThat(numbers(series(page, NAMES.get(i)).at("/0/low"))).containsExactly(exported, within(1e-3));
        }
        assertThat(series(page, NAMES.get(0)).findValuesAsText("label")).containsExactly("", "setpoint", "max");
        assertThat(numbers(series(page, NAMES.get(1)).at("/1/low"))).containsOnly(-0.2);
        assertThat(numbers(series(page, NAMES.get(2)).at("/1/low"))).containsExactly(-8);
    }

    @Test
    void theRegretEndsWhereTheRegretCommandDoes() throws IOException {
        assertRegret(report(log, "--plant", Runs.PLANT), Cli.run("regret", log, "--plant", Runs.PLANT, "--json"));
        assertThat(report(log, "--plant", Runs.PLANT).toString()).doesNotContain("Estimated from");
        assertRegret(report(log), Cli.run("regret", log, "--json"));
        assertThat(report(log).toString()).contains("Estimated from");
    }

    private static void assertRegret(JsonNode page, Cli regret) {
        assertThat(last(series(page, "Paired regret").at("/0/low")))
                .isCloseTo(regret.json().get("pairedRegret").asDouble(), withinPercentage(0.01));
        assertThat(last(series(page, "Regret").at("/0/low")))
                .isCloseTo(regret.json().get("regret").asDouble(), withinPercentage(0.01));
    }

    @Test
    void eachParameterHasItsEstimateItsBandAndItsTrueValue() throws IOException {
        List<Estimate> estimates = new ArrayList<>();
        try (LogReader reader = LogReader.open(log)) {
            reader.forEach(entry -> {
                if (entry instanceof Entry.Designed designed) {
                    designed.design().estimate().ifPresent(estimates::add);
                }
            });
        }
        Estimate estimate = estimates.get(estimates.size() - 1);
        Matrix covariance =
                Linear.solve(estimate.information(), Matrix.identity(4)).times(0.09);

        JsonNode page = report(log, "--plant", Runs.PLANT);

        List<String> titles = List.of("c[2]", "A[2,1]", "A[2,2]", "B[2,1]");
        double[] truth = {0, 0, 1, 1};
        for (int j = 0; j < truth.length; j++) {
            JsonNode chart = series(page, titles.get(j));
            double value = estimate.theta().get(1, j);
            double margin = 2 * Math.sqrt(covariance.get(j, j));
            assertThat(last(chart.at("/0/low"))).isCloseTo(value - margin, within(1e-3));
            assertThat(last(chart.at("/0/high"))).isCloseTo(value + margin, within(1e-3));
            assertThat(last(chart.at("/1/low"))).isCloseTo(value, within(1e-3));
            assertThat(last(chart.at("/2/low"))).isEqualTo(truth[j]);
        }
    }

    @Test
    void updatesProbingGapsLatencyAndAlarmsAreAllThere() throws IOException {
        JsonNode page = report(log);

        assertThat(series(page, "Updates by cause").toString()).contains("start ×1", "schedule ×");
        assertThat(numbers(series(page, "Probing energy").at("/0/low"))).isSorted();
        assertThat(last(series(page, "Probing energy").at("/0/low"))).isPositive();
        assertThat(series(page, "Design gap").at("/0/low")).isNotEmpty();
        assertThat(numbers(series(page, "By percentile").at("/0/low")))
                .isNotEmpty()
                .isSorted();
        assertThat(series(page, "By kind").toString()).containsPattern("state-limit ×\\d+\",\"style\":\"ALARMS");
    }

    @Test
    void twoLogsShareEachChart() throws IOException {
        JsonNode page = report(log, Runs.record(folder.resolve("second"), 100, 2));

        assertThat(page.get("subjects").findValuesAsText("name")).containsExactly("first", "second");
        JsonNode regret = series(page, "Paired regret");
        assertThat(regret.findValuesAsText("subject")).containsExactly("0", "1");
        assertThat(regret.findValues("x")).map(Runs::last).containsExactly(599.0, 99.0);
    }

    @Test
    void tenMillionStepsFitFiveMegabytesWithEverySpikeInItsPlace() throws IOException {
        int apart = 99_991;
        JsonNode state = series(longRun(2, 10_000_000, apart), "x1").get(0);

        double[] x = numbers(state.get("x"));
        for (int spike = 1; spike <= 100; spike++) {
            int found = Arrays.binarySearch(x, (double) spike * apart);
            int row = found >= 0 ? found : -found - 2;
            assertThat(x[row + 1] - x[row]).isLessThan(10_000_000 / 2000.0);
            assertThat(state.get(spike % 2 == 0 ? "high" : "low").get(row).asDouble())
                    .isEqualTo(height(spike));
        }
    }

    @Test
    void theLargestPlantFitsFiveMegabytesToo() throws IOException {
        JsonNode state =
                series(longRun(Settings.MAX_STATES, 20_000, 7_001), "x1").get(0);

        assertThat(numbers(state.get("low"))).contains(height(1));
        assertThat(numbers(state.get("high"))).contains(height(2));
    }

    private static double height(int spike) {
        return spike % 2 == 0 ? 10 + spike : -10 - spike;
    }

    /** Noise in two overlaid runs, with a spike of one step every so often. */
    private JsonNode longRun(int states, int steps, int apart) throws IOException {
        Settings settings = ControllerFile.settingsOf("{states: " + states + ", inputs: 1, cost: {Q: 1, R: 1}}");
        RunView view = RunView.live("long", Entry.Header.of(settings, ""), unused -> settings);
        Entry.Step step = new Entry.Step(states, 1);
        SplittableRandom random = new SplittableRandom(1);
        for (int t = 0; t < steps; t++) {
            Arrays.setAll(step.sample.state, i -> random.nextDouble(-1, 1));
            step.sample.state[0] = t % apart == 0 ? height(t / apart) : step.sample.state[0];
            step.action.input[0] = step.action.probe[0] = step.action.cost = random.nextDouble();
            step.action.step = t;
            view.accept(step);
        }
        Path file = folder.resolve("long.html");
        Report.ofRuns(List.of(view, view)).write(file);
        assertThat(Files.size(file)).isLessThan(5_000_000);
        return Runs.data(file);
    }

    @Test
    void smallMovesAboutALargeValueKeepTheirDigits() throws IOException {
        double[] pascals = {0, 101_325.012, 101_325.034, 101_325.056, 101_325.078};

        assertThat(numbers(new ObjectMapper().readTree(PageJson.of(pascals)))).containsExactly(pascals, within(1e-4));
    }

    @Test
    void aRunThatWasKilledBeforeItsFirstStepStillHasAReportThatSaysSo() throws IOException {
        ControllerFile config = ControllerFile.parse(Runs.configuration(10), Path.of("test"));
        try (LogFolder empty = LogFolder.create(folder.resolve("empty"))) {
            empty.begin(Entry.Header.of(config.settings(), config.resolved())).close();
        }

        assertThat(report(folder.resolve("empty")).toString()).contains("killed", "Regret needs a model");
    }

    @Test
    void aDamagedLogIsShownUpToTheDamageAndFailsTheCommand() throws IOException {
        Path damaged = Runs.record(folder.resolve("damaged"), 300, 1);
        try (Stream<Path> files = Files.walk(damaged)) {
            Path queue = files.filter(file -> file.toString().endsWith(".cq4"))
                    .findFirst()
                    .orElseThrow();
            byte[] bytes = Files.readAllBytes(queue);
            bytes[new String(bytes, ISO_8859_1).lastIndexOf("horizon")] ^= 1;
            Files.write(queue, bytes);
        }
        Path file = folder.resolve("damaged.html");

        assertThat(Cli.run("report", damaged, "-o", file).status()).isEqualTo(1);
        assertThat(Runs.data(file).get("subjects").toString()).contains("damage", "is bad");
    }

    @Test
    void aStudyShowsEachStrategysMedianInsideItsBand() throws IOException {
        Path study = Runs.study(folder);
        JsonNode curve = new ObjectMapper().readTree(study.toFile()).at("/results/1/pairedRegret/curve");
        JsonNode end = curve.get(curve.size() - 1);

        JsonNode chart = series(report(study), "Paired regret");

        assertThat(last(chart.at("/2/low"))).isCloseTo(end.get("low").asDouble(), withinPercentage(0.01));
        assertThat(last(chart.at("/2/high"))).isCloseTo(end.get("high").asDouble(), withinPercentage(0.01));
        assertThat(last(chart.at("/3/low"))).isCloseTo(end.get("median").asDouble(), withinPercentage(0.01));
    }

    @Test
    void designsAreOverlaidAsInFigure1a() throws IOException {
        Path second = Runs.design(folder, 100);
        double[] history = numbers(new ObjectMapper().readTree(second.toFile()).get("history"));

        JsonNode page = report(Runs.design(folder, 20), second);

        assertThat(page.get("subjects").findValuesAsText("name")).containsExactly("budget 20", "budget 100");
        assertThat(numbers(series(page, "Objective").at("/1/low"))).containsExactly(history, within(1e-3));
    }

    @Test
    void whatCannotBeReportedIsRefusedAndNoFileIsLost() throws IOException {
        Path out = folder.resolve("out.html");
        Path notes = Files.writeString(folder.resolve("notes.txt"), "mine");
        Path design = Runs.design(folder, 20);

        Cli.run("report", folder.resolve("none"), "-o", out).assertRefused("no such log");
        Cli.run("report", notes, "-o", out).assertRefused("notes.txt", "study --json");
        Cli.run("report", Files.createFile(folder.resolve("empty.json")), "-o", out)
                .assertRefused("empty.json");
        Cli.run("report", design, Runs.study(folder), "-o", out).assertRefused("cannot share");
        Cli.run("report", log, design, "-o", out).assertRefused("is a file");
        Cli.run("report", design, "--plant", Runs.PLANT, "-o", out).assertRefused("--plant");
        Cli.run("report", log, "--plant", "simulators/uav.yaml", "-o", out).assertRefused("states=2");
        Cli.run("report", log, "-o", notes).assertRefused("notes.txt", "exists");
        Cli.run("report", log, "-o", folder).assertRefused("cannot be written");
        assertThat(out).doesNotExist();
        assertThat(notes).hasContent("mine");
    }

    private JsonNode report(Object... arguments) throws IOException {
        Path file = folder.resolve("report.html");
        Object[] command = Stream.concat(Stream.of("report", "--json", "-o", file), Arrays.stream(arguments))
                .toArray();
        return Runs.data(Path.of(Cli.run(command).json().get("report").asText()));
    }

    @Test
    void itDrawsTheLimitsAsTheyWereAtEachTimeAndMarksTheChange(@TempDir Path home) throws IOException {
        Path changed = Runs.changed(home.resolve("log"));
        for (String from : List.of("0", "250")) {
            Path report = home.resolve("report.html");
            Cli.run("report", changed, "--from", from, "-o", report, "--json").json();
            JsonNode page = Runs.data(report);
            JsonNode max = Runs.series(page, "u1")
                    .valueStream()
                    .filter(one -> one.get("label").asText().equals("max"))
                    .findFirst()
                    .orElseThrow();
            assertThat(Runs.numbers(max.get("x"))).containsExactly(0, from.equals("0") ? 200 : 250);
            assertThat(Runs.numbers(max.get("low"))).containsExactly(4, 0.5);
            assertThat(page.findValuesAsText("style").contains("MARKS")).isEqualTo(from.equals("0"));
        }
    }
}
