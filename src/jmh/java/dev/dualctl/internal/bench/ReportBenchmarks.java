package dev.dualctl.internal.bench;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.cli.Main;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.log.Sink;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.update.Design;
import dev.dualctl.testing.Launched;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The report of a log of ten million steps, made in a 48 MiB heap. It is left in {@code target/long-run.html}. */
public final class ReportBenchmarks {
    private static final int STEPS = 10_000_000;

    private record Logging(Sink log, Entry.Step step) implements ControlListener {
        @Override
        public void step(Sample sample, Action action) {
            log.offer(step.set(sample, action, 0, false));
        }

        @Override
        public void design(Design design, long at) {
            log.offer(new Entry.Designed(design, at));
        }
    }

    private ReportBenchmarks() {}

    public static void main(String[] args) throws IOException {
        Path log = Rig.newFolder();
        Path report = Path.of("target", "long-run.html");
        record(log);
        long start = System.nanoTime();
        try (Launched command = Launched.main(Main.class, List.of("-Xmx48m"), "report", log, "-o", report)) {
            if (command.finish().status() != 0) {
                throw new IllegalStateException(command.finish().err());
            }
        } finally {
            Rig.delete(log);
        }
        System.out.printf(
                "%,d steps: %.2f MB in %.1f s%n", STEPS, Files.size(report) / 1e6, (System.nanoTime() - start) / 1e9);
    }

    private static void record(Path log) throws IOException {
        ControllerFile config = ControllerFile.parse(Rig.configuration("paper.yaml", "binary"), Path.of("benchmark"));
        try (LogFolder folder = LogFolder.create(log)) {
            Sink sink = folder.begin(Entry.Header.of(config.settings(), config.resolved()));
            Controller controller = new Controller(config.settings(), new Logging(sink, new Entry.Step(2, 1)));
            ClosedLoop.run(
                    controller, PlantFile.read(Path.of("simulators/paper.yaml")).plant(1), STEPS);
            sink.offer(new Entry.End(STEPS, controller.cost(), "horizon"));
            sink.close();
        }
    }
}
