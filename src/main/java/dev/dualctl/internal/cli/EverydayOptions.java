package dev.dualctl.internal.cli;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.config.EverydayFile;
import dev.dualctl.internal.study.Seeds;
import dev.dualctl.internal.study.everyday.EverydayStudy;
import dev.dualctl.internal.study.everyday.Family;
import dev.dualctl.internal.study.everyday.Situation;
import dev.dualctl.internal.study.everyday.Told;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that choose a part of a study of everyday loops. */
final class EverydayOptions {
    @Option(
            names = "--families",
            split = ",",
            paramLabel = "NAME",
            description = "Of everyday loops, in place of the file's: single, coupled or states.")
    private List<String> families = new ArrayList<>();

    @Option(
            names = "--situations",
            split = ",",
            paramLabel = "NAME",
            description = "Of everyday loops, in place of the file's, such as outage.")
    private List<String> situations = new ArrayList<>();

    @Option(
            names = "--told",
            split = ",",
            paramLabel = "WHAT",
            description = "Of everyday loops, in place of the file's: nothing, direction or pid.")
    private List<String> told = new ArrayList<>();

    EverydayStudy applyTo(EverydayStudy study, Seeds seeds) {
        return new EverydayStudy(
                families.isEmpty() ? study.families() : EverydayFile.named("--families", families, Family.class),
                situations.isEmpty()
                        ? study.situations()
                        : EverydayFile.named("--situations", situations, Situation.class),
                told.isEmpty() ? study.told() : EverydayFile.named("--told", told, Told.class),
                seeds,
                study.reader());
    }

    /** For a study of another kind. */
    void requireNone(Path file) {
        if (!families.isEmpty() || !situations.isEmpty() || !told.isEmpty()) {
            throw new BadInputException(
                    "--families, --situations and --told are for everyday loops, and " + file + " has no key everyday");
        }
    }
}
