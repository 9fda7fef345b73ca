package dev.dualctl.internal.cli;

import dev.dualctl.internal.analysis.KnownPlant;
import dev.dualctl.internal.analysis.LoggedRegret;
import dev.dualctl.internal.analysis.WhatIf;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.RigFile;
import dev.dualctl.internal.fit.Fit;
import dev.dualctl.internal.fit.LogRecording;
import dev.dualctl.internal.fit.Recording;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code replay --what-if}: the group of its options, and what it prints. */
final class WhatIfOptions {
    private static final int RIVALS = 8;

    @Option(
            names = "--what-if",
            required = true,
            paramLabel = "CONFIG",
            description = "Run another configuration on the run's disturbances, and compare. Model-based.")
    private Path configuration;

    @Option(
            names = "--plant",
            paramLabel = "PLANT",
            description = "The model for --what-if. Default: a fit to the log.")
    private @Nullable Path plant;

    /** Returns the exit status. */
    int compare(Path folder, Output output) {
        Settings logged = ControllerFile.settingsOfLog(folder);
        Settings other = ControllerFile.read(configuration).settings();
        Optional<Fit> fit = plant == null && !logged.outputs() ? Optional.of(fit(folder)) : Optional.empty();
        List<KnownPlant> models = plant != null
                ? List.of(RigFile.known(plant))
                : fit.map(WhatIfOptions::withRivals)
                        .orElseGet(() -> LoggedRegret.finalModels(
                                LogRange.whole(folder), logged, ControllerFile::settingsOf, RIVALS));
        try (LogReader log = LogReader.open(folder)) {
            WhatIf.Comparison result = WhatIf.compare(log, logged, other, models.get(0));
            List<Double> rivalCosts = WhatIf.costsUnder(models.subList(1, models.size()), folder, logged, other);
            Map<String, Object> fields = new LinkedHashMap<>();
            fields.put("modelBased", true);
            fields.put("model", plant == null ? "fitted" : "given");
            fields.put("steps", result.steps());
            fields.put("diverged", result.diverged());
            fields.put("logged", result.logged());
            fields.put("whatIf", result.other());
            fields.put("rivalCosts", rivalCosts);
            output.result(fields, () -> text(result, logged) + doubt(rivalCosts));
            fit.ifPresent(f -> f.warnings().forEach(warning -> output.tell("warning: " + warning)));
            log.forEach(rest -> {});
            return LoggedRun.verdict(log, output::tell);
        }
    }

    private static Fit fit(Path folder) {
        try (LogReader log = LogReader.open(folder);
                Recording recording = LogRecording.read(folder, log, List.of(), List.of())) {
            return Fit.of(recording);
        }
    }

    private static List<KnownPlant> withRivals(Fit fit) {
        return Stream.concat(Stream.of(fit.model()), fit.rivals(RIVALS).stream())
                .<KnownPlant>map(KnownPlant.OfStates::new)
                .toList();
    }

    private static String doubt(List<Double> costs) {
        return costs.isEmpty()
                ? ""
                : "\nUnder " + costs.size() + " other models that fit the log as well, it would cost from "
                        + Numbers.brief(costs.get(0)) + " to " + Numbers.brief(costs.get(costs.size() - 1)) + ".";
    }

    private String text(WhatIf.Comparison result, Settings logged) {
        List<List<String>> table = new ArrayList<>();
        table.add(List.of("", "logged", "what if"));
        table.add(row("cost, by the logged weights", result, WhatIf.Outcome::cost));
        for (int i = 0; i < logged.stateCount(); i++) {
            int state = i;
            table.add(row(
                    logged.states().get(i) + ", RMS error",
                    result,
                    run -> run.rmsError().get(state)));
            table.add(row(
                    logged.states().get(i) + ", peak error",
                    result,
                    run -> run.peakError().get(state)));
        }
        for (int i = 0; i < logged.inputCount(); i++) {
            int input = i;
            table.add(row(
                    logged.inputs().get(i) + ", least",
                    result,
                    run -> run.leastInput().get(input)));
            table.add(row(
                    logged.inputs().get(i) + ", most",
                    result,
                    run -> run.mostInput().get(input)));
        }
        return "A model-based estimate, not a measurement: " + configuration + " over " + result.steps()
                + " steps, on the disturbances\nrecovered under "
                + (plant == null ? "a model fitted to the log" : plant)
                + (result.diverged() ? ". It diverges there." : ".") + "\n\n" + TextTable.of(table);
    }

    private static List<String> row(String label, WhatIf.Comparison result, ToDoubleFunction<WhatIf.Outcome> figure) {
        return List.of(
                label,
                Numbers.brief(figure.applyAsDouble(result.logged())),
                Numbers.brief(figure.applyAsDouble(result.other())));
    }
}
