package dev.dualctl.internal.config;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.settings.KnownStructure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reads and writes a prior's {@code deviation} and {@code parameters}. */
final class StructureKeys {
    static final List<String> KEYS = List.of("deviation", "parameters");

    /** Beyond this a deviation's square, or its inverse's, would overflow in the fit. */
    private static final double MAX_DEVIATION = 1e100;

    private StructureKeys() {}

    static boolean areIn(Section section) {
        return KEYS.stream().anyMatch(section::has);
    }

    /** From the section that has those keys, for the model that the prior gives. */
    static KnownStructure read(Section source, Section model, int n, int m) {
        for (String key : List.of("error", "information", "weight")) {
            if (source.has(key) && !source.has("samples")) {
                throw source.get(key)
                        .refuse(
                                "has no effect beside deviation or parameters, which say how far off the model may be; remove it");
            }
        }
        Section dynamics = ModelKeys.dynamics(model);
        Matrix deviation = source.find("deviation")
                .map(value -> value.section("A", "B"))
                .map(both -> deviations(both.get("A"), n, n).beside(deviations(both.get("B"), n, m)))
                .orElse(Matrix.zeros(n, n + m));
        List<KnownStructure.Parameter> parameters =
                source.find("parameters").map(list -> parameters(list, n, m)).orElse(List.of());
        long unknowns = parameters.size()
                + Arrays.stream(deviation.toArray()).filter(entry -> entry > 0).count();
        if (unknowns > KnownStructure.MAX_UNKNOWNS) {
            throw source.refuse(
                    "expected at most " + KnownStructure.MAX_UNKNOWNS + " uncertain entries and parameters, found "
                            + unknowns + "; where so little is known, give an error in their place");
        }
        return new KnownStructure(
                dynamics.get("A").matrix(n, n).beside(dynamics.get("B").matrix(n, m)),
                model.has("continuous")
                        ? OptionalDouble.of(dynamics.get("sampleTime").seconds())
                        : OptionalDouble.empty(),
                deviation,
                parameters);
    }

    /** One number stands for every entry, and not for a diagonal. */
    private static Matrix deviations(Value value, int rows, int columns) {
        Matrix deviations =
                value.isNumber() ? Matrix.of(rows, columns, (i, j) -> value.number()) : value.matrix(rows, columns);
        Arrays.stream(deviations.toArray())
                .filter(entry -> entry != 0)
                .forEach(entry -> requireDeviation(value, entry));
        return deviations;
    }

    private static double requireDeviation(Value value, double deviation) {
        if (!(deviation >= 1 / MAX_DEVIATION && deviation <= MAX_DEVIATION)) {
            throw value.refuse("expected a standard deviation from 1e-100 to 1e100, found " + Numbers.brief(deviation));
        }
        return deviation;
    }

    private static List<KnownStructure.Parameter> parameters(Value list, int n, int m) {
        List<KnownStructure.Parameter> parameters = new ArrayList<>();
        for (Value item : list.list()) {
            Section keys = item.section("name", "value", "A", "B", "deviation");
            String name = keys.get("name").text();
            if (parameters.stream().anyMatch(other -> other.name().equals(name))) {
                throw keys.get("name").refuse("expected distinct names, found " + name + " twice");
            }
            Matrix effect = effect(keys.find("A"), n, n).beside(effect(keys.find("B"), n, m));
            if (effect.isZero()) {
                throw item.refuse(
                        "expected an A or a B that says how the model moves with " + name + ", found only zeros");
            }
            parameters.add(new KnownStructure.Parameter(
                    name,
                    keys.find("value").map(Value::number).orElse(0.0),
                    effect,
                    requireDeviation(
                            keys.get("deviation"), keys.get("deviation").positive())));
        }
        return parameters;
    }

    private static Matrix effect(Optional<Value> value, int rows, int columns) {
        return value.filter(given -> !(given.isNumber() && given.number() == 0))
                .map(given -> given.matrix(rows, columns))
                .orElse(Matrix.zeros(rows, columns));
    }

    /** The model and its structure, as the keys of a prior. */
    static Map<String, Object> fields(KnownStructure structure) {
        Map<String, Object> fields = halves(structure.nominal());
        if (structure.sampleTime().isPresent()) {
            fields.put("sampleTime", structure.sampleTime().getAsDouble());
            fields = new LinkedHashMap<>(Map.of("continuous", fields));
        }
        fields.put("deviation", halves(structure.deviation()));
        if (!structure.parameters().isEmpty()) {
            fields.put(
                    "parameters",
                    structure.parameters().stream().map(StructureKeys::fields).toList());
        }
        return fields;
    }

    private static Map<String, Object> fields(KnownStructure.Parameter parameter) {
        Map<String, Object> fields = new LinkedHashMap<>(Map.of("name", parameter.name()));
        fields.put("value", parameter.value());
        fields.putAll(halves(parameter.effect()));
        fields.put("deviation", parameter.deviation());
        return fields;
    }

    private static Map<String, Object> halves(Matrix theta) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("A", LinearSystem.of(theta).a());
        fields.put("B", LinearSystem.of(theta).b());
        return fields;
    }
}
