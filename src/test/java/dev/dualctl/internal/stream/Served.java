package dev.dualctl.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.analysis.Redesign;
import dev.dualctl.internal.analysis.Replay;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.link.tcp.TcpLink;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.sim.Plant;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A logged run on a real socket in this JVM, for the paper's plant. */
final class Served implements AutoCloseable {
    static final String PAPER = """
            states: 2
            inputs: 1
            cost: {Q: 1, R: 1}
            noise: 0.09
            start: {gain: [[0.5, 1.2]], steps: 20, probe: 0.09}
            """;

    final Path log;
    private final ControllerFile config;
    private final LogFolder folder;
    private final Run run;
    private final LinkedRun linked;
    private final BlockingQueue<Notice> notices = new LinkedBlockingQueue<>();

    /** {@code keys} are added to {@link #PAPER}, and paths in them are relative to {@code home}. */
    Served(Path home, String keys) {
        log = home.resolve("log");
        config = ControllerFile.parse(PAPER + keys, home.resolve("controller.yaml"));
        run = new Run(config.settings(), config.timing());
        run.announce(notices::add);
        linked = new LinkedRun(run, config.link());
        folder = LogFolder.create(log);
        run.logTo(folder, config.resolved());
        linked.start();
    }

    static Plant plant(long seed) {
        return PlantFile.read(Path.of("simulators/paper.yaml")).plant(seed);
    }

    int port() {
        return ((TcpLink) linked.link()).port();
    }

    /** The message of the next notice of a kind. */
    String awaitNotice(String kind) throws InterruptedException {
        while (true) {
            Notice notice = notices.poll(60, TimeUnit.SECONDS);
            assertThat(notice).as("a notice of kind " + kind).isNotNull();
            if (notice.kind().equals(kind)) {
                return notice.message();
            }
        }
    }

    /** Ends the run, and asserts that its log replays. */
    Summary end() {
        linked.stop("test");
        Summary summary = linked.await();
        Replay replay = new Replay(config.settings(), ControllerFile::settingsOf);
        Redesign redesign = new Redesign(config.settings(), ControllerFile::settingsOf);
        try (LogReader reader = LogReader.open(log)) {
            reader.forEach(replay.andThen(redesign));
            assertThat(reader.damage()).isEmpty();
            assertThat(reader.ended()).isTrue();
            assertThat(replay.steps() + reader.lostSteps()).isEqualTo(summary.steps());
        }
        assertThat(replay.firstDifference()).isEmpty();
        assertThat(redesign.firstDifference()).isEmpty();
        return summary;
    }

    @Override
    public void close() {
        linked.close();
        run.close();
        folder.close();
    }
}
