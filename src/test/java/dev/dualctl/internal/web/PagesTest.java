package dev.dualctl.internal.web;

import static dev.dualctl.internal.web.Runs.NAMES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.cli.Main;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.testing.Browser;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Launched;
import dev.dualctl.testing.PlantSocket;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report and the live page, in Chromium. */
class PagesTest {
    private static final int LAPTOP = 1366;
    private static final int PHONE = 360;
    private static final int TALL = 9000;
    private static final String FIRST_PLOT = ".u-over";

    /** The frame of a chart is grey, so a coloured pixel below the alarm flags is part of a curve. */
    private static final String EVERY_CHART_IS_DRAWN = """
            document.querySelector('figure') && [...document.querySelectorAll('figure')].every(figure => {
              const canvas = figure.querySelector('canvas');
              const pixels = canvas?.width && canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
              for (let i = 4 * 16 * canvas?.width; pixels && i < pixels.length; i += 4) {
                const [red, green, blue, alpha] = pixels.subarray(i, i + 4);
                if (alpha > 120 && Math.max(red, green, blue) - Math.min(red, green, blue) > 40) return true;
              }
            })""";

    @TempDir
    static Path folder;

    private static Browser browser;
    private static Path log;

    @BeforeAll
    static void start() {
        browser = new Browser(folder.resolve("profile"));
        log = Runs.record(folder.resolve("<b>log"), 1000, 1);
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
    }

    @Test
    void aReportDrawsEveryChartFromOneFileAndShowsNamesAsText() {
        Path file = show(LAPTOP, log);

        assertThat(browser.texts("h3")).startsWith(NAMES.toArray(String[]::new));
        assertThat(browser.texts("h1")).containsExactly("<b>log");
        assertThat(browser.texts("main script, main img, main b")).isEmpty();
        assertThat(browser.requests())
                .filteredOn(url -> !url.startsWith("data:"))
                .containsExactly(file.toUri().toString());
    }

    @Test
    void aChangeOfTheSettingsIsDrawn() {
        show(LAPTOP, Runs.changed(folder.resolve("changed")));
        assertThat(browser.texts("td")).contains("settings-changed");
        assertThat(browser.complaints()).isEmpty();
    }

    @Test
    void overlaidRunsStudiesAndDesignsFitAPhone() throws IOException {
        show(PHONE, log, Runs.record(folder.resolve("other"), 100, 2));
        show(PHONE, Runs.design(folder, 20), Runs.design(folder, 50));
        show(PHONE, Runs.study(folder));

        assertThat(browser.texts("h2")).containsExactly("<script>");
    }

    @Test
    void theCursorAndTheZoomAreSharedByAllChartsOverSteps() {
        show(LAPTOP, log);
        List<String> atTheEnd = browser.texts(".value");

        browser.mouse("mousePressed", FIRST_PLOT, 0.2);
        browser.mouse("mouseMoved", FIRST_PLOT, 0.3);
        browser.mouse("mouseReleased", FIRST_PLOT, 0.3);
        browser.mouse("mouseMoved", "section:nth-child(2) .u-over", 0.5);

        browser.await("document.getElementById('cursor').textContent === 'step 250'");
        String exported =
                Cli.run("export", log).out().lines().skip(251).findFirst().orElseThrow();
        assertThat(Double.parseDouble(browser.texts(".value").get(0).replace('−', '-')))
                .isCloseTo(Double.parseDouble(exported.split(",", -1)[1]), within(0.01));

        browser.click("#reset");
        browser.await("document.getElementById('reset').hidden");
        assertThat(browser.texts(".value")).isEqualTo(atTheEnd);
        browser.click("#log");
        browser.mouse("mouseMoved", FIRST_PLOT, 1 / 3.0);
        browser.await("document.getElementById('cursor').textContent === 'step 9'");
        assertThat(browser.complaints()).isEmpty();
    }

    @Test
    void theThemeFollowsTheSystemUntilItIsSwitched() {
        String isDark = "getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0] < 128";
        browser.preferDark(true);
        show(LAPTOP, log);
        browser.await(isDark);
        String darkChart =
                browser.evaluate("document.querySelector('canvas').toDataURL()").asText();

        browser.click("#theme");

        browser.await("!(" + isDark + ")");
        assertThat(browser.evaluate("document.querySelector('canvas').toDataURL()")
                        .asText())
                .isNotEqualTo(darkChart);
        browser.preferDark(false);
    }

    @Test
    void theLivePageShowsStepsAsTheyArriveUntilTheRunIsGoneAndAfterItResumes() throws IOException {
        Path config = Files.writeString(folder.resolve("live.yaml"), Runs.configuration(1000));
        Plant plant = Runs.plant(1);
        try (Launched run = serve(config);
                PlantSocket socket = new PlantSocket(run.port())) {
            watch(run);
            browser.await("document.getElementById('status').textContent === 'waiting'");

            for (int steps : new int[] {100, 200}) {
                socket.steps(plant, steps - 100, steps);
                browser.await("document.querySelector('.tiles strong').textContent === '" + steps + "'");
            }
            browser.await(EVERY_CHART_IS_DRAWN);
            assertThat(browser.texts("h3"))
                    .startsWith(NAMES.toArray(String[]::new))
                    .contains("Regret", "A[1,1]", NAMES.get(0) + " ahead");
            assertThat(browser.complaints()).isEmpty();

            assertThat(run.terminate().status()).isZero();
            browser.await("document.getElementById('status').textContent === 'ended or unreachable'");
            assertThat(browser.texts(".tiles strong")).startsWith("200");
        }
        try (Launched resumed = serve(config, "--resume")) {
            watch(resumed);
            browser.await("document.getElementById('sections').textContent.includes('resumed from')");
            assertThat(browser.texts(".tiles strong")).startsWith("200").doesNotContain("signal");
        }
    }

    @Test
    void aPlantWithOutputsIsShownByItsResponsesAndMarginsAndNotByItsCoefficients() {
        show(LAPTOP, Path.of("replay-data/room"));

        assertThat(browser.texts("h3"))
                .contains(
                        "Step response",
                        "Steady gain",
                        "Dead time, in steps",
                        "Peak sensitivity",
                        "Phase margin, in degrees")
                .noneMatch(title -> title.contains("["));
        assertThat(browser.texts("td")).contains("heater → room", "outside → room");
    }

    private static Launched serve(Path config, Object... more) {
        Stream<Object> command = Stream.of("run", config, "--log", folder.resolve("live"), "--web", 0);
        return Launched.main(
                Main.class,
                List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"),
                Stream.concat(command, Arrays.stream(more)).toArray());
    }

    private static void watch(Launched run) {
        browser.open(run.awaitErr("live page at (\\S+)\\R").group(1), LAPTOP, TALL);
    }

    /** Reports and opens, and checks what holds for every page. */
    private static Path show(int width, Path... sources) {
        Path file = folder.resolve("report.html");
        Cli.run(Stream.concat(Stream.of("report", "--json", "-o", file), Arrays.stream(sources))
                        .toArray())
                .json();
        browser.open(file.toUri(), width, TALL);
        browser.await(EVERY_CHART_IS_DRAWN);
        assertThat(browser.evaluate("document.documentElement.scrollWidth").asInt())
                .isLessThanOrEqualTo(width);
        assertThat(browser.complaints()).isEmpty();
        return file;
    }
}
