package dev.dualctl.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.stream.Loopback;
import dev.dualctl.internal.stream.Run;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is computed from a logged run of the paper's plant by way of a model. */
class WhatIfTest {
    private static final Path CONTROLLER = Path.of("config/paper.yaml");
    private static final Path PLANT = Path.of("simulators/paper.yaml");

    @TempDir
    static Path folder;

    private static Path log;
    private static Path noisy;

    @BeforeAll
    static void record() throws IOException {
        log = folder.resolve("log");
        noisy = Files.writeString(
                folder.resolve("noisy.yaml"),
                Files.readString(CONTROLLER).replace("strategy: dual", "strategy: naive\nnaive: {scale: 1, decay: 0}"));
        ControllerFile config = ControllerFile.read(CONTROLLER);
        try (LogFolder logFolder = LogFolder.create(log);
                Run run = new Run(config.settings(), config.timing())) {
            run.logTo(logFolder, config.resolved());
            Summary summary = Loopback.play(run, plant(), Wire.of(Wire.Format.BINARY));
            assertThat(summary.faults()).as("%s", summary).isEmpty();
        }
    }

    @Test
    void theLoggedConfigurationGivesTheLoggedRun() {
        JsonNode result =
                Cli.run("replay", log, "--what-if", CONTROLLER, "--json").json();

        assertThat(result.get("steps").asInt()).isEqualTo(5000);
        assertThat(result.get("whatIf")).isEqualTo(result.get("logged"));
    }

    @Test
    void underTheTruePlantItPredictsWhatAnotherControllerReallyCosts() {
        Controller other = new Controller(ControllerFile.read(noisy).settings(), ControlListener.NONE);
        ClosedLoop.run(other, plant(), 5000);

        JsonNode given = Cli.run("replay", log, "--what-if", noisy, "--plant", PLANT, "--json")
                .json();

        assertThat(given.at("/whatIf/cost").asDouble())
                .isCloseTo(other.cost(), withinPercentage(1e-6))
                .isGreaterThan(1.3 * given.at("/logged/cost").asDouble());
    }

    @Test
    void underAFitTheRivalModelsShowHowFarOffItMayBe() {
        JsonNode given = Cli.run("replay", log, "--what-if", noisy, "--plant", PLANT, "--json")
                .json();
        JsonNode fitted = Cli.run("replay", log, "--what-if", noisy, "--json").json();
        double range = fitted.at("/rivalCosts/7").asDouble()
                - fitted.at("/rivalCosts/0").asDouble();

        assertThat(given.get("rivalCosts")).isEmpty();
        assertThat(fitted.get("rivalCosts")).hasSize(8);
        assertThat(fitted.at("/whatIf/cost").asDouble())
                .isCloseTo(given.at("/whatIf/cost").asDouble(), within(range));
    }

    @Test
    void itIsLabelledAsModelBased() {
        assertThat(Cli.run("replay", log, "--what-if", noisy).out()).startsWith("A model-based estimate");
    }

    @Test
    void aControllerOfAnotherSizeIsRefused() {
        Cli.run("replay", log, "--what-if", "config/cart-pole.yaml").assertRefused("states=4", "states=2");
    }

    @Test
    void aLogAndItsExportGiveTheSameFit() throws IOException {
        Path csv = Files.writeString(
                folder.resolve("run.csv"), Cli.run("export", log).out());

        JsonNode ofLog = Cli.run("fit", log, "--json").json();
        JsonNode ofTable = Cli.run("fit", csv, "--states", "position,velocity", "--inputs", "force", "--json")
                .json();

        assertThat(ofLog.get("samples").asInt()).isEqualTo(4999);
        assertThat(ofLog.get("information")).isEqualTo(ofTable.get("information"));
        assertThat(ofLog.at("/B/1/0").asDouble())
                .isCloseTo(1, within(4 * ofLog.at("/standardErrors/B/1/0").asDouble()));
    }

    private static Plant plant() {
        return PlantFile.read(PLANT).plant(3);
    }
}
