package dev.dualctl.internal.cli;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.config.EverydayFile;
import dev.dualctl.internal.config.PlantTestFile;
import dev.dualctl.internal.config.StudyFile;
import dev.dualctl.internal.study.ResultCell;
import dev.dualctl.internal.study.Seeds;
import dev.dualctl.internal.study.Study;
import dev.dualctl.internal.study.everyday.EverydayStudy;
import dev.dualctl.internal.study.tests.PlantTestStudy;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "study",
        description = "Compare strategies on simulated plants, over many seeds with paired noise.",
        footer = {
            "  dualctl study config/studies/figure-2.yaml",
            "  dualctl study config/studies/suite.yaml --seeds 1-100 --csv first-half.csv",
            "  dualctl study config/studies/everyday.yaml --families single --situations outage"
        })
final class StudyCommand implements Callable<Integer> {
    @Parameters(paramLabel = "STUDY", description = "A study file.")
    private Path file;

    @Option(
            names = "--seeds",
            paramLabel = "RANGE",
            description = "A count, or a range such as 101-200, in place of the file's.")
    private @Nullable String seeds;

    @Option(names = "--steps", paramLabel = "N", description = "The steps of each run, in place of the file's.")
    private @Nullable Long steps;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Runs at a time; the result is the same for any. Default: all cores.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--csv", paramLabel = "FILE", description = "Also write one row for each run.")
    private @Nullable Path csv;

    @Mixin
    private EverydayOptions everydayOptions;

    @Mixin
    private Output output;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (threads < 1 || threads > 1024) {
            throw new BadInputException("--threads: expected 1 to 1024, found " + threads);
        }
        Optional<EverydayStudy> everyday = EverydayFile.read(file);
        if (everyday.isPresent()) {
            runEveryday(everyday.get());
        } else {
            everydayOptions.requireNone(file);
            Optional<PlantTestStudy> tests = PlantTestFile.read(file);
            if (tests.isPresent()) {
                runPlantTests(tests.get().withSeeds(seedsOr(tests.get().seeds())));
            } else {
                compareStrategies(study());
            }
        }
        return ExitCode.OK;
    }

    private void runEveryday(EverydayStudy whole) throws IOException, InterruptedException {
        if (steps != null) {
            throw new BadInputException("--steps: each situation of everyday loops has a length of its own");
        }
        EverydayStudy study = everydayOptions.applyTo(whole, seedsOr(whole.seeds()));
        List<EverydayStudy.Table> tables;
        try (Writer rows = openCsv();
                ProgressBar progress = new ProgressBar(output.err(), study.runCount(), "")) {
            tables = study.run(threads, progress::advance);
            EverydayResults.writeCsv(tables, rows);
        }
        output.result(EverydayResults.fields(study.seeds(), tables), () -> EverydayResults.text(study.seeds(), tables));
    }

    private void runPlantTests(PlantTestStudy study) throws IOException, InterruptedException {
        if (steps != null) {
            throw new BadInputException("--steps: the length of a plant test is plantTests.stepsPerInput");
        }
        List<PlantTestStudy.Row> results;
        try (Writer rows = openCsv();
                ProgressBar progress = new ProgressBar(output.err(), study.runCount(), "")) {
            results = study.run(threads, progress::advance);
            PlantTestResults.writeCsv(results, rows);
        }
        output.result(
                PlantTestResults.fields(study.seeds(), results), () -> PlantTestResults.text(study.seeds(), results));
    }

    private void compareStrategies(Study study) throws IOException, InterruptedException {
        List<ResultCell> cells;
        try (Writer rows = openCsv();
                ProgressBar progress = new ProgressBar(output.err(), study.runCount(), "")) {
            cells = study.run(threads, progress::advance);
            StudyResults.writeCsv(cells, rows);
        }
        output.result(StudyResults.fields(study, cells), () -> StudyResults.table(cells));
    }

    private Study study() {
        if (steps != null && steps < 1) {
            throw new BadInputException("--steps: expected at least 1, found " + steps);
        }
        Study study =
                steps == null ? StudyFile.read(file) : StudyFile.read(file).withSteps(steps);
        return study.withSeeds(seedsOr(study.seeds()));
    }

    private Seeds seedsOr(Seeds ofTheFile) {
        try {
            return seeds == null ? ofTheFile : Seeds.parse(seeds);
        } catch (BadInputException e) {
            throw new BadInputException("--seeds: " + e.getMessage(), e);
        }
    }

    /** Opened before the runs, so that a wrong path costs no time. */
    private Writer openCsv() {
        try {
            return csv == null ? Writer.nullWriter() : Files.newBufferedWriter(csv);
        } catch (IOException e) {
            throw new BadInputException("--csv: cannot write " + csv + "; check its folder and permissions", e);
        }
    }
}
