package dev.dualctl.internal.cli;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.analysis.LoggedRegret;
import dev.dualctl.internal.analysis.OutputRegret;
import dev.dualctl.internal.analysis.Regret;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.RigFile;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "regret",
        description = "Compare the cost of a run with that of the optimal regulator, which knows the plant.",
        footer = {"  dualctl regret replay-data/paper --plant simulators/paper.yaml", "  dualctl regret runs/first"})
final class RegretCommand implements Callable<Integer> {
    @Parameters(paramLabel = "LOG", description = "The folder of a run.")
    private Path log;

    @Option(
            names = "--plant",
            paramLabel = "PLANT",
            description =
                    "The true plant. Without it the run's final estimate stands in, and the result is an estimate.")
    private @Nullable Path plant;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        Settings settings = ControllerFile.settingsOfLog(log);
        boolean estimated = plant == null;
        Regret regret = (plant == null
                        ? LoggedRegret.finalModel(LogRange.whole(log), settings, ControllerFile::settingsOf)
                        : RigFile.known(plant))
                .regret(settings);
        try (LogReader reader = LogReader.open(log)) {
            reader.forEach(LoggedRegret.feeding(regret, ControllerFile::settingsOf));
            int status = LoggedRun.verdict(reader, output::tell);
            Map<String, Object> fields = fields(regret);
            fields.put("estimated", estimated);
            output.result(
                    fields,
                    () -> (estimated
                                    ? "Estimated from the run's final model; give --plant for the true figures.\n"
                                    : "")
                            + words(regret));
            return status;
        }
    }

    static Map<String, Object> fields(Regret regret) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("steps", regret.steps());
        fields.put("cost", regret.cost());
        fields.put("optimalCost", regret.optimalCost());
        fields.put("regret", regret.regret());
        fields.put("pairedRegret", regret.pairedRegret());
        return fields;
    }

    static String words(Regret regret) {
        if (regret instanceof OutputRegret) {
            return "Cost of " + regret.steps() + " steps: " + brief(regret.cost())
                    + "\nPaired regret: " + brief(regret.pairedRegret()) + ", over the "
                    + brief(regret.cost() - regret.pairedRegret())
                    + " of LQG on the same loads and noise\n";
        }
        return "Cost of " + regret.steps() + " steps: " + brief(regret.cost())
                + "\nRegret: " + brief(regret.regret()) + ", over the optimal mean of " + brief(regret.optimalCost())
                + " a step"
                + "\nPaired regret: " + brief(regret.pairedRegret())
                + ", over the optimal gain on the same disturbances\n";
    }
}
