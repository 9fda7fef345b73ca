package dev.dualctl.internal.config;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.estimate.arx.ModelPrior;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Settings;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Reads a prior: a model in place, the path of one such as a fit's output, or {@code {file, weight, information}} to
 * say how far that file is to be trusted. A {@code sign} may stand beside either, or alone.
 */
final class PriorKeys {
    private static final double USUAL_ERROR = 0.3;
    private static final double MAX_ERROR = 10;

    /** Without a given noise, a disturbance is taken to be this share of a state's tolerance. */
    private static final double USUAL_NOISE = 0.03;

    /** A coefficient of zero is as uncertain as one that moves a state by this share of its tolerance. */
    private static final double LEAST_COUPLING = 0.01;

    private PriorKeys() {}

    /** A controller's settings with this prior. */
    static Settings addTo(Settings settings, Value value) {
        Value sign = value.isSection() ? value.entries().get("sign") : null;
        if (sign == null) {
            return withModel(settings, value);
        }
        Settings signed = sign.isNull()
                ? settings
                : settings.toBuilder().signs(signs(sign, settings)).build();
        return value.entries().size() == 1 ? signed : withModel(signed, value);
    }

    /** One number stands for every pair, and not for a diagonal. */
    private static Matrix signs(Value value, Settings settings) {
        int n = settings.controlled().size();
        int m = settings.inputCount();
        Matrix signs = value.isNumber() ? Matrix.of(n, m, (i, j) -> value.number()) : value.matrix(n, m);
        for (double sign : signs.toArray()) {
            if (sign != 0 && Math.abs(sign) != 1) {
                throw value.refuse("expected 1, -1, or 0 for unknown, found " + Numbers.brief(sign));
            }
        }
        return signs.padded(settings.stateCount(), m);
    }

    private static Settings withModel(Settings settings, Value value) {
        Section model = settings.outputs() ? model(value, RigFile.LINEAR_AND_FITTED) : model(value);
        requireSameOrder(
                model.find(Measured.of(settings).plural()).or(() -> model.find("states")), settings.controlled());
        requireSameOrder(model.find("inputs"), settings.inputs());
        Optional<Section> structure = Stream.concat(reference(value).stream(), Stream.of(model))
                .filter(StructureKeys::areIn)
                .findFirst();
        if (structure.isPresent() && settings.outputs()) {
            throw structure
                    .get()
                    .refuse(
                            "deviation and parameters need the whole state; with outputs, disturbances or start.pid, say how far off the model may be, such as error: 0.3");
        }
        if (settings.outputs()) {
            return settings.toBuilder()
                    .outputPrior(ofOutputs(value, model, settings))
                    .build();
        }
        Settings.Prior prior =
                prior(value, model, ModelKeys.system(model, settings.stateCount(), settings.inputCount()));
        if (structure.isPresent()) {
            // The states are known to be the whole state, so they are never taken as outputs.
            return settings.toBuilder()
                    .prior(Settings.Prior.of(
                            StructureKeys.read(structure.get(), model, settings.stateCount(), settings.inputCount()),
                            prior.offset()))
                    .lags(0)
                    .build();
        }
        return settings.toBuilder()
                .prior(error(value, model)
                        .map(error -> withError(prior, error, settings))
                        .orElse(prior))
                .build();
    }

    /** The error that the reference gives, or else the model. It stands in place of {@code information}. */
    private static Optional<Double> error(Value value, Section model) {
        Optional<Section> reference = reference(value);
        Section source = reference
                .filter(r -> r.has("error") || r.has("information") || r.has("weight"))
                .orElse(model);
        return source.find("error").map(error -> {
            if (source.has("information") || source.has("weight")) {
                throw error.refuse("expected either error or " + (source.has("weight") ? "weight" : "information")
                        + ", found both");
            }
            if (error.number() <= 0 || error.number() > MAX_ERROR) {
                throw error.expected("a share above 0 and at most " + Numbers.brief(MAX_ERROR) + ", such as 0.3");
            }
            return error.number();
        });
    }

    /**
     * The variance of θ[i][j] is Σw[i][i] / Λ[j][j], so the rows share each column's information. It is set by the entry of
     * [A − I, B] that is largest beside its noise.
     */
    private static Settings.Prior withError(Settings.Prior prior, double error, Settings settings) {
        int n = settings.stateCount();
        Matrix units = Models.tolerances(settings.cost());
        Matrix change = prior.system().theta().minus(Matrix.identity(n).padded(n, units.rows()));
        double[] deviations = Symmetric.deviations(settings.noise().orElse(Matrix.zeros(n, n)));
        double[] information = new double[units.rows()];
        for (int j = 0; j < information.length; j++) {
            double largest = 0;
            for (int i = 0; i < n; i++) {
                double noise = deviations[i] > 0 ? deviations[i] : USUAL_NOISE * units.get(i, 0);
                double least = LEAST_COUPLING * units.get(i, 0) / units.get(j, 0);
                largest = Math.max(largest, error * Math.max(least, Math.abs(change.get(i, j))) / noise);
            }
            information[j] = 1 / (largest * largest);
        }
        return new Settings.Prior(prior.system(), prior.offset(), Matrix.diagonal(information));
    }

    private static Settings.OutputPrior ofOutputs(Value value, Section model, Settings settings) {
        Section source = reference(value).orElse(model);
        for (String key : List.of("information", "weight")) {
            if (source.has(key) && !source.has("samples")) {
                throw source.get(key)
                        .refuse(
                                "is for a measured state; with outputs, say how far off the model may be, such as error: 0.3");
            }
        }
        Settings.OutputPrior prior = LinearRigKeys.prior(
                model,
                settings.controlled().size(),
                settings.inputCount(),
                settings.disturbances(),
                error(value, model).orElse(USUAL_ERROR));
        int longest = Collections.max(prior.delays());
        if (longest > settings.lags() * 3 / 4) {
            throw value.refuse("a dead time of " + longest + " steps needs a history of at least "
                    + (longest * 4 + 2) / 3 + ", found " + settings.lags());
        }
        try {
            new ModelPrior(prior, IncrementLayout.of(settings), Models.tolerances(settings.cost())).check();
        } catch (ArithmeticException hidden) {
            throw value.refuse(
                    "the model has a slow or unstable state that no output shows; check C, or leave that state out");
        }
        return prior;
    }

    /** Where the model itself sets the sizes. */
    static Settings.Prior read(Value value) {
        Section model = model(value);
        return prior(value, model, ModelKeys.system(model));
    }

    /** The keys of the model that the prior gives or names, for its {@code noise}, say. */
    static Section model(Value value) {
        return model(value, ModelKeys.LINEAR);
    }

    private static Section model(Value value, List<String> keys) {
        Value model = reference(value).map(r -> r.get("file")).orElse(value).orFile();
        if (model.isSection() && model.entries().containsKey("kind")) {
            throw model.entries()
                    .get("kind")
                    .refuse("a prior must be a linear model; dualctl fit makes one from a run of this plant");
        }
        boolean inPlace = value.isSection() && reference(value).isEmpty();
        return model.section(Stream.of(keys, StructureKeys.KEYS, inPlace ? List.of("sign") : List.<String>of())
                .flatMap(List::stream)
                .toList());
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
                ? Optional.of(
                        value.section("file", "weight", "information", "error", "sign", "deviation", "parameters"))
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
