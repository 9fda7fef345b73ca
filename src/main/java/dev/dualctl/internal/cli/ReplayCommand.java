package dev.dualctl.internal.cli;

import dev.dualctl.internal.analysis.Difference;
import dev.dualctl.internal.analysis.Redesign;
import dev.dualctl.internal.analysis.Replay;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "replay",
        description = {
            "Recompute every input of a run from its logged policies, and compare the bits.",
            "The exit status is 1 if one differs or the log is damaged."
        },
        footer = {
            "  dualctl replay replay-data/paper",
            "  dualctl replay runs/first --redesign",
            "  dualctl replay runs/first --what-if gentler.yaml"
        })
final class ReplayCommand implements Callable<Integer> {
    @Parameters(paramLabel = "LOG", description = "The folder of a run.")
    private Path log;

    @Option(names = "--redesign", description = "Also recompute every estimate and design.")
    private boolean redesign;

    @ArgGroup(exclusive = false)
    private @Nullable WhatIfOptions whatIf;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        if (whatIf != null && redesign) {
            throw new BadInputException("give --redesign or --what-if, not both");
        }
        return whatIf == null ? verify() : whatIf.compare(log, output);
    }

    private int verify() {
        Settings settings = ControllerFile.settingsOfLog(log);
        Replay replay = new Replay(settings, ControllerFile::settingsOf);
        Optional<Redesign> deeper =
                redesign ? Optional.of(new Redesign(settings, ControllerFile::settingsOf)) : Optional.empty();
        try (LogReader reader = LogReader.open(log)) {
            reader.forEach(deeper.map(replay::andThen).orElse(replay));
            Optional<Difference> difference = Stream.of(
                            deeper.flatMap(Redesign::firstDifference), replay.firstDifference())
                    .flatMap(Optional::stream)
                    .min(Comparator.comparingLong(Difference::step));
            boolean identical = LoggedRun.verdict(reader, output::tell) == ExitCode.OK && difference.isEmpty();

            Map<String, Object> fields = new LinkedHashMap<>();
            fields.put("steps", replay.steps());
            fields.put("firstStep", replay.firstStep());
            fields.put("identical", identical);
            fields.put("ended", reader.ended());
            fields.put("lostSteps", reader.lostSteps());
            fields.put("uncheckedSteps", replay.uncheckedSteps());
            deeper.ifPresent(all -> fields.put("redesignedSteps", all.steps()));
            difference.ifPresent(first -> fields.put("firstDifference", first));
            reader.damage().ifPresent(damage -> fields.put("damage", damage));
            output.result(
                    fields, () -> difference.map(first -> words(first, reader)).orElseGet(() -> words(replay, deeper)));
            return identical ? ExitCode.OK : ExitCode.SOFTWARE;
        }
    }

    private static String words(Difference first, LogReader reader) {
        return "The replay differs, first at step " + first.step() + ": " + first.what()
                + ".\nThe log was written by dualctl " + reader.header().build() + ".";
    }

    private static String words(Replay replay, Optional<Redesign> redesign) {
        long unchecked = replay.uncheckedSteps();
        return "Replayed " + (replay.steps() - unchecked) + " steps"
                + (replay.firstStep() > 0 ? ", from step " + replay.firstStep() : "")
                + ": every input is identical, bit for bit.\n"
                + (unchecked > 0
                        ? "Another " + unchecked + "  follow missing entries too closely to be checked.\n"
                        : "")
                + redesign.map(all -> "Recomputed " + all.designs() + " designs and their estimates over " + all.steps()
                                + " steps: identical too.")
                        .orElse("");
    }
}
