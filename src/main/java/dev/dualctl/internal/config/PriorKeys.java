package dev.dualctl.internal.config;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Reads a prior: a model in place, the path of one such as a fit's output, or {@code {file, weight, information}} to
 * say how far that file is to be trusted.
 */
final class PriorKeys {
    private PriorKeys() {}

    /** For a controller, whose signals set the sizes. */
    static Settings.Prior read(Value value, List<String> states, List<String> inputs) {
        Section model = model(value);
        requireSameOrder(model.find("states"), states);
        requireSameOrder(model.find("inputs"), inputs);
        return prior(value, model, ModelKeys.system(model, states.size(), inputs.size()));
    }

    /** Where the model itself sets the sizes. */
    static Settings.Prior read(Value value) {
        Section model = model(value);
        return prior(value, model, ModelKeys.system(model));
    }

    /** The keys of the model that the prior gives or names, for its {@code noise}, say. */
    static Section model(Value value) {
        return reference(value).map(r -> r.get("file")).orElse(value).orFile().section(ModelKeys.LINEAR);
    }

    private static Settings.Prior prior(Value value, Section model, LinearSystem system) {
        Optional<Section> reference = reference(value);
        Optional<Matrix> offset = model.find("offset").map(v -> v.vector(system.states()));
        int d = system.states() + system.inputs();
        Matrix information = reference
                .flatMap(r -> r.find("information"))
                .or(() -> model.find("information"))
                .map(v -> v.semidefinite(
                        offset.isPresent() && MatrixForm.of(v).rows().orElse(d) == d + 1 ? d + 1 : d))
                .orElse(Matrix.identity(d));
        double weight =
                reference.flatMap(r -> r.find("weight")).map(Value::positive).orElse(1.0);
        return new Settings.Prior(system, offset, information.times(weight));
    }

    private static Optional<Section> reference(Value value) {
        return value.isSection() && value.entries().containsKey("file")
                ? Optional.of(value.section("file", "weight", "information"))
                : Optional.empty();
    }

    /**
     * Refuses a model whose signals have the controller's names in another order, which would swap its rows. Other names
     * are accepted.
     */
    private static void requireSameOrder(Optional<Value> value, List<String> names) {
        value.filter(Value::isList).ifPresent(list -> {
            List<String> found = list.list().stream().map(Value::text).toList();
            if (!found.equals(names) && Set.copyOf(found).equals(Set.copyOf(names))) {
                throw list.refuse("expected the controller's order " + names + ", found " + found);
            }
        });
    }
}
