package dev.dualctl;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.dualctl.internal.actuate.Actuator;
import dev.dualctl.internal.sense.Observation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** From the bottom up. A package, with its subpackages, may use only the rows before its own. */
    private static final List<List<String>> ROWS = List.of(
            List.of("base"),
            List.of("linalg"),
            List.of("lq", "archive"),
            List.of("design", "settings"),
            List.of("sense"),
            List.of("estimate", "actuate"),
            List.of("strategy"),
            List.of("supervise"),
            List.of("update"),
            List.of("alarm"),
            List.of("control"),
            List.of("link", "log", "table"),
            List.of("record", "runtime", "sim"),
            List.of("stream"),
            List.of("analysis", "fit"),
            List.of("study"),
            List.of("config", "web"),
            List.of("cli"));

    private static final int PURE_ROWS = ROWS.indexOf(List.of("control")) + 1;

    private static final JavaClasses SOURCE = new ClassFileImporter().importPath(Path.of("target", "classes"));

    @Test
    void everyPackageHasARow() {
        classes()
                .should()
                .resideInAnyPackage(packages(0, ROWS.size()))
                .orShould()
                .resideInAPackage("dev.dualctl")
                .check(SOURCE);
    }

    @Test
    void packagesUseOnlyTheRowsBelow() {
        for (int row = 0; row < ROWS.size(); row++) {
            for (String name : packages(row, row + 1)) {
                List<String> above = new ArrayList<>(List.of(packages(row, ROWS.size())));
                above.remove(name);
                above.add("dev.dualctl");
                noClasses()
                        .that()
                        .resideInAPackage(name)
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(above.toArray(String[]::new))
                        .allowEmptyShould(true)
                        .check(SOURCE);
            }
        }
    }

    @Test
    void onlyTheControllerReplayAndProjectionDriveTheStagesOfAStep() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..control", "..actuate", "..sense")
                .and()
                .haveNameNotMatching(".*[.](Replay|Projection|Rollout)")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Actuator.class, Observation.class)
                .check(SOURCE);
    }

    @Test
    void theLinksKnowNothingOfEachOther() {
        slices().matching("..link.(*)")
                .that(describe("are protocols", slice -> !slice.getNamePart(1).equals("codec")))
                .should()
                .notDependOnEachOther()
                .check(SOURCE);
    }

    @Test
    void theControllerHasNoClockSocketThreadOrFile() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(0, PURE_ROWS))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "reactor..",
                        "io.netty..",
                        "net.openhft..",
                        "org.snakeyaml..",
                        "java.net..",
                        "java.nio..",
                        "java.time..",
                        "java.util.concurrent..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, Random.class)
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(SOURCE);
    }

    @Test
    void theControllerUsesOnlyFunctionsThatGiveTheSameBitsOnEveryJvm() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(0, PURE_ROWS))
                .should()
                .callMethodWhere(describe(
                        "an inexact function of Math",
                        call -> call.getTargetOwner().isEquivalentTo(Math.class)
                                && call.getName().matches("log.*|exp.*|pow|cbrt|hypot|a?(sin|cos|tan)[h2]?|random")))
                .check(SOURCE);
    }

    private static String[] packages(int firstRow, int endRow) {
        return ROWS.subList(firstRow, endRow).stream()
                .flatMap(List::stream)
                .map(name -> "dev.dualctl.internal." + name + "..")
                .toArray(String[]::new);
    }
}
