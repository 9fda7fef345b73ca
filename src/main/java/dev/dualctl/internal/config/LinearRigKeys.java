package dev.dualctl.internal.config;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.DeadTime;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.ZeroOrderHold;
import dev.dualctl.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a linear model with outputs: {@code A}, {@code B}, {@code C} and {@code delay}, or {@code transfer}. */
final class LinearRigKeys {
    /** With the states of its dead times, a model may be this large. */
    private static final int MAX_STATES = 512;

    private static final int MAX_DELAY = 400;

    /**
     * y = C x and x⁺ = A x + B v, whose column j of B is driven by the input {@code sources[j]} after {@code delays[j]} steps.
     */
    record Model(LinearSystem system, Matrix c, int inputs, List<Integer> sources, List<Integer> delays) {
        LinearSystem withDeadTimes() {
            return DeadTime.of(system, inputs, sources, delays);
        }
    }

    private LinearRigKeys() {}

    /** The loads, if the model has any of its own, are its last inputs. */
    static Model read(Section file) {
        Model model = file.has("transfer") ? transfer(file) : stateSpace(file);
        double gain = file.find("gain").map(Value::number).orElse(1.0);
        int states = model.withDeadTimes().states();
        if (states > MAX_STATES) {
            throw file.refuse(
                    "expected at most " + MAX_STATES + " states, those of the dead times included, found " + states);
        }
        return new Model(model.system, model.c.times(gain), model.inputs, model.sources, model.delays);
    }

    /** Each input keeps its shortest dead time as a number, and the rest of its dead times become states. */
    static Settings.OutputPrior prior(Section file, int outputs, int inputs, int disturbances, double error) {
        Model model = read(file);
        int loads = file.find("loads")
                .map(value -> value.count(0, model.inputs - 1))
                .orElse(0);
        if (model.c.rows() != outputs || model.inputs - loads != inputs) {
            throw file.refuse("expected a model with outputs=" + outputs + " inputs=" + inputs + ", found outputs="
                    + model.c.rows() + " inputs=" + (model.inputs - loads)
                    + (file.has("C") || file.has("transfer") ? "" : "; give C"));
        }
        int kept = loads == disturbances ? model.inputs : inputs;
        List<Integer> shortest = new ArrayList<>(Collections.nCopies(model.inputs, MAX_DELAY));
        List<Integer> rest = new ArrayList<>();
        for (int j = 0; j < model.sources.size(); j++) {
            shortest.set(model.sources.get(j), Math.min(shortest.get(model.sources.get(j)), model.delays.get(j)));
        }
        for (int j = 0; j < model.sources.size(); j++) {
            rest.add(model.sources.get(j) < kept ? model.delays.get(j) - shortest.get(model.sources.get(j)) : 0);
        }
        LinearSystem system = DeadTime.of(model.system, model.inputs, model.sources, rest);
        if (system.states() > Settings.MAX_STATES) {
            throw file.refuse("expected at most " + Settings.MAX_STATES + " states, found " + system.states());
        }
        return new Settings.OutputPrior(
                new LinearSystem(system.a(), system.b().block(0, 0, system.states(), kept)),
                model.c.padded(outputs, system.states()),
                shortest.stream().limit(kept).map(delay -> delay % MAX_DELAY).toList(),
                error);
    }

    private static Model stateSpace(Section file) {
        if (file.has("sampleTime")) {
            throw file.get("sampleTime").refuse("is for transfer; with A and B, it belongs in continuous");
        }
        LinearSystem system = ModelKeys.system(file);
        int n = system.states();
        int m = system.inputs();
        Matrix c = file.find("C")
                .map(value -> value.matrix(
                        value.form().kind() == MatrixForm.Kind.FLAT_LIST
                                ? 1
                                : value.form().rows().orElse(n),
                        n))
                .orElse(Matrix.identity(n));
        List<Integer> delays = file.find("delay")
                .map(value -> value.isList()
                        ? value.list().stream().map(LinearRigKeys::steps).toList()
                        : Collections.nCopies(m, steps(value)))
                .orElse(Collections.nCopies(m, 0));
        if (delays.size() != m) {
            throw file.get("delay")
                    .refuse("expected a list of " + m + ", one for each column of B, found " + delays.size());
        }
        return new Model(system, c, m, IntStream.range(0, m).boxed().toList(), delays);
    }

    private static int steps(Value value) {
        return value.count(0, MAX_DELAY - 1);
    }

    /** One transfer function, or a list of rows of them, in which 0 stands for no effect. */
    private static Model transfer(Section file) {
        for (String key : List.of("A", "B", "C", "continuous", "delay", "x0", "noise")) {
            if (file.has(key)) {
                throw file.get(key)
                        .refuse("is for a model in state space; expected either that or transfer, found both");
            }
        }
        Value all = file.get("transfer");
        double sampleTime = file.get("sampleTime").seconds();
        List<List<Value>> rows =
                all.isList() ? all.list().stream().map(Value::list).toList() : List.of(List.of(all));
        int inputs = rows.isEmpty() ? 0 : rows.get(0).size();
        Model model = new Model(
                new LinearSystem(Matrix.zeros(0, 0), Matrix.zeros(0, 0)),
                Matrix.zeros(rows.size(), 0),
                inputs,
                new ArrayList<>(),
                new ArrayList<>());
        for (int i = 0; i < rows.size(); i++) {
            if (rows.get(i).size() != inputs) {
                throw all.refuse("expected rows of one length, found " + inputs + " in row 1 and "
                        + rows.get(i).size() + " in row " + (i + 1));
            }
            for (int j = 0; j < inputs; j++) {
                Value entry = rows.get(i).get(j);
                model = entry.scalar().equals("0") ? model : withPath(model, i, j, entry, sampleTime);
            }
        }
        if (model.sources.isEmpty()) {
            throw all.refuse("expected at least one transfer function");
        }
        return model;
    }

    /** Adds the controllable canonical form of numerator(s) / denominator(s) · exp(−delay s), sampled. */
    private static Model withPath(Model model, int output, int input, Value entry, double sampleTime) {
        Section path = entry.section("numerator", "denominator", "delay");
        double[] numerator = coefficients(path.get("numerator"));
        double[] denominator = coefficients(path.get("denominator"));
        int order = denominator.length - 1;
        if (order < numerator.length || order > Settings.MAX_STATES || denominator[0] == 0) {
            throw path.get("denominator")
                    .refuse(
                            "expected more coefficients than the numerator has, from the highest power of s down, and a first that is not 0");
        }
        double steps = path.find("delay")
                        .map(value -> value.isNumber() ? value.nonNegative() : value.seconds())
                        .orElse(0.0)
                / sampleTime;
        if (steps >= MAX_DELAY - 1) {
            throw path.get("delay").expected("less than " + (MAX_DELAY - 1) + " samples");
        }
        LinearSystem sampled = ZeroOrderHold.sample(
                new LinearSystem(
                        Matrix.of(
                                order,
                                order,
                                (i, j) -> i == 0 ? -denominator[j + 1] / denominator[0] : i == j + 1 ? 1 : 0),
                        Matrix.identity(order).block(0, 0, order, 1)),
                sampleTime);
        if (!sampled.theta().isFinite()) {
            throw entry.refuse("grows beyond any number within one sample");
        }
        int skipped = order - numerator.length;
        Matrix c = Matrix.of(
                model.c.rows(),
                order,
                (i, j) -> i == output && j >= skipped ? numerator[j - skipped] / denominator[0] : 0);
        model.sources.add(input);
        model.delays.add((int) Math.round(steps));
        return new Model(
                new LinearSystem(apart(model.system.a(), sampled.a()), apart(model.system.b(), sampled.b())),
                model.c.beside(c),
                model.inputs,
                model.sources,
                model.delays);
    }

    private static double[] coefficients(Value value) {
        return value.vector(
                        value.form().entries().rows() * value.form().entries().columns())
                .toArray();
    }

    /** [first 0; 0 second]. */
    private static Matrix apart(Matrix first, Matrix second) {
        return first.padded(first.rows(), first.columns() + second.columns())
                .above(Matrix.zeros(second.rows(), first.columns()).beside(second));
    }
}
