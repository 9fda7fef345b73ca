package dev.dualctl.internal.config;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.sim.LinearPlant;
import dev.dualctl.internal.sim.Plant;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A known linear plant.
 *
 * @param startGain a gain that stabilises it, from which studies start
 */
public record PlantFile(
        List<String> states,
        List<String> inputs,
        LinearModel model,
        Matrix x0,
        Optional<Cost> cost,
        Optional<Matrix> startGain) {

    public static PlantFile read(Path file) {
        return inline(Yaml.read(file));
    }

    /** Parses text as if it stood in {@code file}, which refusals name and other paths are relative to. */
    public static PlantFile parse(String text, Path file) {
        return inline(Yaml.parse(text, file));
    }

    /** A plant in another file: its keys, or its path. */
    static PlantFile of(Value value) {
        return inline(value.orFile());
    }

    public Plant plant(long seed) {
        return new LinearPlant(model, x0, seed);
    }

    private static PlantFile inline(Value value) {
        if (RigFile.describes(value.entries())) {
            throw value.refuse("expected a plant whose state is measured, with A and B; this one has outputs");
        }
        Value kind = value.entries().get("kind");
        if (kind != null) {
            throw kind.refuse("expected a linear plant with A and B; dualctl fit makes one from a run of this plant");
        }
        Section file = value.section(ModelKeys.LINEAR);
        LinearSystem system = ModelKeys.system(file);
        int n = system.states();
        int m = system.inputs();
        return new PlantFile(
                names(file.find("states"), "x", n),
                names(file.find("inputs"), "u", m),
                new LinearModel(
                        system,
                        file.find("offset").map(v -> v.vector(n)).orElse(Matrix.zeros(n, 1)),
                        file.find("noise").map(v -> v.semidefinite(n)).orElse(Matrix.zeros(n, n))),
                file.find("x0").map(v -> v.vector(n)).orElse(Matrix.zeros(n, 1)),
                file.find("cost").map(v -> ModelKeys.cost(v, n, m)),
                file.find("startGain").map(v -> v.matrix(m, n)));
    }

    static List<String> names(Optional<Value> value, String prefix, int count) {
        List<String> names =
                value.map(v -> ModelKeys.names(v, prefix, 1000)).orElseGet(() -> ModelKeys.numbered(prefix, count));
        if (names.size() != count) {
            throw value.orElseThrow().refuse("expected " + count + ", as the model has, found " + names.size());
        }
        return names;
    }
}
