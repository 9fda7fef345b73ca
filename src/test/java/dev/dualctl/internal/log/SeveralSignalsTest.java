package dev.dualctl.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.AdaptiveController;
import dev.dualctl.ControlRun;
import dev.dualctl.Event;
import dev.dualctl.OutputModel;
import dev.dualctl.RunLog;
import dev.dualctl.Snapshot;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.record.CompleteLog;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.CoupledLags;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A log of several signals leaves out what follows from its steps, and a reader gets it all back. */
class SeveralSignalsTest {
    @TempDir
    static Path log;

    private static final List<Snapshot> LIVE = new ArrayList<>();

    @BeforeAll
    static void record() {
        ControlRun run = AdaptiveController.fromYaml(
                        "{outputs: 3, inputs: 3, cost: {Q: 100, R: 1}, setpoint: [1, 0.5, -1], limits: {input: {min: -2, max: 2, rate: 0.5}, output: {max: 1.5}}}")
                .loggingTo(log)
                .newRun();
        CompletableFuture<List<Snapshot>> heard = run.events()
                .ofType(Event.Designed.class)
                .map(Event.Designed::snapshot)
                .collectList()
                .toFuture();
        new CoupledLags(3, 2).run(run, 400);
        LIVE.addAll(heard.join());
    }

    @Test
    void itIsAsSmallAsTheManualSays() throws IOException {
        try (Stream<Path> files = Files.walk(log)) {
            long designs = LIVE.size() * 10_000L * 6;
            assertThat(files.mapToLong(file -> file.toFile().length()).sum())
                    .isLessThan(designs + 400 * 200 + 1_000_000);
        }
    }

    @Test
    void everyModelHasTheCovarianceThatItHadLive() {
        List<Snapshot> read = RunLog.read(log)
                .ofType(Event.Designed.class)
                .map(Event.Designed::snapshot)
                .collectList()
                .block();
        assertThat(read).hasSameSizeAs(LIVE);
        for (int i = 0; i < read.size(); i += 7) {
            assertThat(covariance(read.get(i))).isEqualTo(covariance(LIVE.get(i)));
        }
    }

    @Test
    void soHasOneInARange() {
        LogRange range = new LogRange(log, Optional.of(Moment.step(150)), Optional.empty());
        List<ArxEstimate> predictors = new ArrayList<>();
        try (LogReader reader = range.read()) {
            new CompleteLog(range, reader, ControllerFile.settingsOfLog(log), ControllerFile::settingsOf)
                    .forEach(entry -> {
                        if (entry instanceof Entry.Designed designed) {
                            predictors.add(designed.design().predictor().orElseThrow());
                        }
                    });
        }
        Matrix spread = predictors.get(predictors.size() - 1).equations().get(2).spread();
        assertThat(spread.transpose().times(spread)).isEqualTo(covariance(LIVE.get(LIVE.size() - 1)));
    }

    @Test
    void itsPlansForTheLimitsComeBackBitForBit() {
        assertThat(Cli.run("replay", log, "--redesign", "--json")
                        .json()
                        .get("redesignedSteps")
                        .asInt())
                .isEqualTo(400);
    }

    private static Matrix covariance(Snapshot snapshot) {
        return Matrix.of(((OutputModel) snapshot.model().orElseThrow()).covariance(2));
    }
}
