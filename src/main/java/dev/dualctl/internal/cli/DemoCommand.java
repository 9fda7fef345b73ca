package dev.dualctl.internal.cli;

import dev.dualctl.internal.analysis.KnownPlant;
import dev.dualctl.internal.analysis.LoggedRegret;
import dev.dualctl.internal.analysis.Regret;
import dev.dualctl.internal.analysis.StateRegret;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.config.RigFile;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.sim.Lateness;
import dev.dualctl.internal.study.RigSubject;
import dev.dualctl.internal.study.ScoredRig;
import dev.dualctl.internal.study.Study;
import dev.dualctl.internal.study.Trajectory;
import dev.dualctl.internal.web.ContestView;
import dev.dualctl.internal.web.Report;
import dev.dualctl.internal.web.RunView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = {
            "Control two simulated plants over loopback TCP, replay the logs, and write a report of each.",
            "The first is unstable. The second has a dead time, and is also run under a tuned PID and LQG."
        },
        footer = {"  dualctl demo", "  dualctl demo --log runs/mine --json"})
final class DemoCommand implements Callable<Integer> {
    private static final String REPORT = "report.html";

    @Option(names = "--log", paramLabel = "DIR", description = "A new folder for the logs. Default: runs/demo-N.")
    private @Nullable Path log;

    @Mixin
    private Output output;

    private final Map<String, Object> fields = new LinkedHashMap<>();
    private final StringBuilder text = new StringBuilder();

    @Override
    public Integer call() throws IOException {
        Path folder = log != null ? log : freshFolder();
        boolean first = unstablePlant(folder);
        boolean second = deadTime(folder.resolve("dead-time"));
        output.result(
                fields,
                () -> text + "\nOpen the reports in a browser:\n  "
                        + folder.resolve("dead-time").resolve(REPORT) + "\n  " + folder.resolve(REPORT));
        return first && second ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private boolean unstablePlant(Path folder) {
        ControllerFile config = controller("paper.yaml");
        Path file = Path.of("simulators", "paper.yaml");
        PlantFile plant = PlantFile.parse(DemoRun.packaged(file), file);
        DemoRun run = DemoRun.of(config, plant.plant(config.settings().seed()), folder, output);

        Regret regret = new StateRegret(plant.model(), config.settings());
        try (LogReader reader = LogReader.open(folder)) {
            reader.forEach(LoggedRegret.feeding(regret, ControllerFile::settingsOf));
        }
        Path report = folder.resolve(REPORT);
        Report.ofRuns(List.of(view(folder, new KnownPlant.OfStates(plant.model()))))
                .write(report);

        fields.putAll(RegretCommand.fields(regret));
        fields.put("identical", run.identical());
        fields.put("log", folder.toString());
        fields.put("report", report.toString());
        text.append("1. An unstable plant whose state is measured (" + file
                        + "). The controller is told neither A nor B.\n\n")
                .append(SummaryText.of(run.summary(), false))
                .append(run.replayText(folder))
                .append(RegretCommand.words(regret));
        return run.succeeded();
    }

    private boolean deadTime(Path folder) {
        ControllerFile config = controller("dead-time.yaml");
        Path file = Path.of("simulators", "dead-time.yaml");
        RigSubject loop = RigFile.parse(DemoRun.packaged(file), file).subject("dead-time");
        int steps = (int) config.settings().horizon().orElseThrow();
        long seed = config.settings().seed();
        ScoredRig plant = loop.plant(steps, seed);
        DemoRun run = DemoRun.of(config, plant, folder, output);

        Trajectory ours = plant.firstLoop();
        Trajectory pid = loop.underReference(Study.Reference.PID, steps, Lateness.NONE, seed)
                .firstLoop();
        Trajectory lqg = loop.underReference(Study.Reference.LQG, steps, Lateness.NONE, seed)
                .firstLoop();
        Path report = folder.resolve(REPORT);
        RunView learning = view(folder, new KnownPlant.OfOutputs(loop.rig(), Optional.of(loop.walks())));
        Report.of(new ContestView(ours, pid, lqg, learning)).write(report);

        Map<String, Object> costs = new LinkedHashMap<>();
        costs.put("cost", ours.costFrom(0));
        costs.put("pidCost", pid.costFrom(0));
        costs.put("lqgCost", lqg.costFrom(0));
        costs.put("identical", run.identical());
        costs.put("log", folder.toString());
        costs.put("report", report.toString());
        fields.put("deadTime", costs);
        List<Trajectory> runs = List.of(ours, pid);
        text.append("\n2. A loop with dead time (" + file
                        + "), from a cold start, through setpoint and load steps.\n\n")
                .append("Cost over that of LQG, which knows the plant:\n")
                .append(TextTable.of(
                        List.of("dualctl, with no model", "PID, tuned on the plant"),
                        List.of("whole run", "second half"),
                        (i, j) -> Numbers.brief(runs.get(i).costFrom(j * steps / 2) / lqg.costFrom(j * steps / 2), 3)))
                .append(run.replayText(folder));
        return run.succeeded();
    }

    private static ControllerFile controller(String name) {
        Path file = Path.of("config", name);
        return ControllerFile.parse(DemoRun.packaged(file), file);
    }

    private static RunView view(Path folder, KnownPlant plant) {
        try (LogReader reader = LogReader.open(folder)) {
            return RunView.read(
                    "The demo", LogRange.whole(folder), reader, ControllerFile::settingsOf, Optional.of(plant));
        }
    }

    private static Path freshFolder() throws IOException {
        Path runs = Files.isWritable(Path.of(".")) ? Path.of("runs") : Files.createTempDirectory("dualctl");
        int number = 1;
        while (Files.exists(runs.resolve("demo-" + number))) {
            number++;
        }
        return runs.resolve("demo-" + number);
    }
}
