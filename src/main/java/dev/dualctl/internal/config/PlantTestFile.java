package dev.dualctl.internal.config;

import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.sim.rig.LinearDynamics;
import dev.dualctl.internal.study.RigSubject;
import dev.dualctl.internal.study.tests.PlantTestStudy;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Reads a study of plant tests: {@code plants}, {@code plantTests: {stepsPerInput, drift: {size, memory}}} and {@code seeds}. */
public final class PlantTestFile {
    private PlantTestFile() {}

    /** Empty for a study of another kind. */
    public static Optional<PlantTestStudy> read(Path path) {
        Value whole = Yaml.read(path);
        if (!whole.isSection() || !whole.entries().containsKey("plantTests")) {
            return Optional.empty();
        }
        Section file = whole.section("plants", "plantTests", "seeds");
        Section keys = file.get("plantTests").section("stepsPerInput", "drift");
        List<RigSubject> plants = StudyFile.plants(file).stream()
                .map(subject -> subject instanceof RigSubject rig && suits(rig) ? rig : refuse(file, subject.name()))
                .toList();
        return Optional.of(new PlantTestStudy(
                plants,
                keys.get("stepsPerInput").count(100, 100_000),
                keys.find("drift")
                        .map(value -> value.section("size", "memory"))
                        .map(drift -> new PlantTestStudy.Drift(
                                drift.get("size").nonNegative(),
                                drift.get("memory").positive()))
                        .orElse(new PlantTestStudy.Drift(0, 1)),
                StudyFile.seeds(file.get("seeds"))));
    }

    private static boolean suits(RigSubject subject) {
        Limits limits = subject.settings().limits();
        if (!(subject.rig().dynamics() instanceof LinearDynamics linear)
                || subject.rig().outputs() != subject.rig().inputs()
                || subject.rig().measuresLoads()
                || !limits.stateMax().minus(limits.stateMin()).isFinite()
                || !(Linear.spectralRadius(linear.model().system().a()) < 1)) {
            return false;
        }
        try {
            return Linear.solve(
                            PlantTestStudy.steadyGain(subject.rig()),
                            Matrix.identity(subject.rig().inputs()))
                    .isFinite();
        } catch (ArithmeticException singular) {
            return false;
        }
    }

    private static RigSubject refuse(Section file, String name) {
        throw file.get("plants")
                .refuse(
                        "expected stable linear plants with as many outputs as inputs, steady gains that can be inverted,"
                                + " both limits on every output and no measured disturbances; " + name + " is not one");
    }
}
