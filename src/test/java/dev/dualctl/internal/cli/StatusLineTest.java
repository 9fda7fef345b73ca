package dev.dualctl.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.stream.Loopback;
import dev.dualctl.internal.stream.Run;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class StatusLineTest {
    private final StringWriter err = new StringWriter();

    @Test
    void inATerminalOneLineFollowsTheRunBelowTheNoticesAndIsErasedAtTheEnd() throws InterruptedException {
        try (StatusLine status = new StatusLine(new PrintWriter(err), true)) {
            play(status);
            while (!err.toString().contains("| step 5,000 |")) {
                Thread.sleep(10);
            }
        }

        String onScreen = err.toString().replaceAll("[^\\n]*\\r\\e\\[K", "");
        assertThat(onScreen).startsWith("step 0: connected").endsWith("\n").doesNotContain("|", "\033");
        assertThat(err.toString()).containsPattern("mean cost [\\d.]+ \\| \\d+ updates");
    }

    @Test
    void elsewhereThereAreOnlyTheNotices() {
        try (StatusLine status = new StatusLine(new PrintWriter(err), false)) {
            play(status);
        }

        assertThat(err.toString()).startsWith("step 0: connected").doesNotContain("|", "\033");
    }

    private static void play(StatusLine status) {
        ControllerFile config = ControllerFile.read(Path.of("config/paper.yaml"));
        try (Run run = new Run(config.settings(), config.timing())) {
            status.follow(run);
            status.start();
            run.keepNoLog();
            Loopback.play(run, PlantFile.read(Path.of("simulators/paper.yaml")).plant(1), Wire.of(Wire.Format.JSONL));
        }
    }
}
