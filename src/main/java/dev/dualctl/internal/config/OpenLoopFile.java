package dev.dualctl.internal.config;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.test.OpenLoopTest;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a design problem whose budget is {@code limits}: a model in place or under {@code prior}, with a {@code horizon}. */
public final class OpenLoopFile {
    private static final int MIN_STEPS = 32;
    private static final int MAX_STEPS = 1_000_000;

    /** A model that does not say how far off it may be is taken to be this good. */
    private static final double USUAL_ERROR = 0.01;

    /** A sensor that is not described has this share of its output's size as its noise. */
    private static final double USUAL_NOISE = 0.01;

    /** An output's tolerance is this share of its size. */
    private static final double TOLERANCE = 0.1;

    private static final List<String> OWN_KEYS = List.of("prior", "horizon", "limits", "error", "operatingPoint");

    private OpenLoopFile() {}

    /** Empty for a problem with a budget of energy. */
    public static Optional<OpenLoopTest> read(Path path) {
        Value whole = Yaml.read(path);
        if (!whole.isSection() || !whole.entries().containsKey("limits")) {
            return Optional.empty();
        }
        for (String key : List.of("budget", "terms")) {
            if (whole.entries().containsKey(key)) {
                throw whole.entries()
                        .get(key)
                        .refuse("is for a budget of energy; expected either that or limits, found both");
            }
        }
        Section file = whole.section(
                whole.entries().containsKey("prior")
                        ? OWN_KEYS
                        : Stream.concat(OWN_KEYS.stream(), RigFile.LINEAR_AND_FITTED.stream())
                                .distinct()
                                .toList());
        return Optional.of(read(
                file,
                file.find("prior")
                        .map(value -> value.orFile().section(RigFile.LINEAR_AND_FITTED))
                        .orElse(file)));
    }

    private static OpenLoopTest read(Section file, Section source) {
        LinearRigKeys.Model given = LinearRigKeys.read(source);
        int p = given.c().rows();
        int m = given.inputs()
                - source.find("loads")
                        .map(value -> value.count(0, given.inputs() - 1))
                        .orElse(0);
        if (p + m > Settings.MAX_SIGNALS) {
            throw source.refuse(
                    "expected at most " + Settings.MAX_SIGNALS + " outputs and inputs together, found " + (p + m));
        }
        Settings.OutputPrior model = LinearRigKeys.prior(
                source,
                p,
                m,
                0,
                file.find("error")
                        .or(() -> source.find("error"))
                        .map(Value::positive)
                        .orElse(USUAL_ERROR));
        if (!(Linear.spectralRadius(model.system().a()) < 1)) {
            throw source.refuse(
                    "the plant does not settle by itself, so no signal can be played on it without feedback;"
                            + " test it with dualctl run and strategy: identify");
        }
        Measured measured =
                file.get("limits").isSection() && file.get("limits").entries().containsKey("state")
                        ? Measured.STATE
                        : Measured.OUTPUT;
        List<String> outputs = PlantFile.names(
                source.find("outputs").or(() -> source.find("states")),
                source.has("C") || source.has("transfer") ? "y" : "x",
                p);
        List<String> inputs = PlantFile.names(source.find("inputs"), "u", m);
        Limits limits = LimitKeys.read(file.get("limits"), measured, outputs, inputs);
        Matrix rest = rest(file, source, model, limits);
        requireRoom(
                file.get("limits"),
                limits,
                rest,
                Stream.concat(outputs.stream(), inputs.stream()).toList());
        Matrix sizes = sizes(model, limits, rest);
        Matrix noise = source.find("sensorNoise")
                .map(value -> RigFile.deviations(value, p))
                .orElse(Matrix.zeros(p, 1));
        Cost cost = new Cost(
                Matrix.diagonal(IntStream.range(0, p)
                        .mapToDouble(i -> inverseSquare(TOLERANCE * sizes.get(i, 0)))
                        .toArray()),
                Matrix.diagonal(IntStream.range(0, m)
                        .mapToDouble(j -> inverseSquare(limits.inputRange(j)))
                        .toArray()));
        return new OpenLoopTest(
                model,
                Settings.builder(outputs, inputs, cost)
                        .limits(limits)
                        .horizon(file.get("horizon").count(MIN_STEPS, MAX_STEPS))
                        .build(),
                Matrix.of(
                        p,
                        1,
                        (i, unused) ->
                                noise.get(i, 0) > 0 ? noise.get(i, 0) : USUAL_NOISE * model.error() * sizes.get(i, 0)),
                rest);
    }

    /** The operating point. Where only its input is given, or none, the outputs are the model's own at that input. */
    private static Matrix rest(Section file, Section source, Settings.OutputPrior model, Limits limits) {
        int p = model.c().rows();
        int m = model.system().inputs();
        Optional<Section> ofModel = source.find("operatingPoint").map(value -> value.section("output", "input"));
        Optional<Section> own = file.find("operatingPoint").map(value -> value.section("output", "input"));
        Matrix input0 = vector(ofModel, "input", m).orElse(Matrix.zeros(m, 1));
        Matrix input = vector(own, "input", m).orElse(ofModel.isPresent() ? input0 : limits.safeInput());
        Matrix offset = source.find("offset")
                .map(value -> value.vector(model.system().states()))
                .orElse(Matrix.zeros(model.system().states(), 1));
        Matrix output = vector(ofModel, "output", p)
                .orElse(Matrix.zeros(p, 1))
                .plus(settled(
                        model, model.system().b().times(input.minus(input0)).plus(offset)));
        return vector(own, "output", p).orElse(output).above(input);
    }

    private static Optional<Matrix> vector(Optional<Section> point, String key, int size) {
        return point.flatMap(keys -> keys.find(key)).map(value -> value.vector(size));
    }

    /** C (I − A)⁻¹ push. */
    private static Matrix settled(Settings.OutputPrior model, Matrix push) {
        return model.c()
                .times(Linear.solve(
                        Matrix.identity(push.rows()).minus(model.system().a()), push));
    }

    private static void requireRoom(Value value, Limits limits, Matrix rest, List<String> names) {
        Matrix min = limits.signalMin();
        Matrix max = limits.signalMax();
        for (int i = 0; i < names.size(); i++) {
            if (i >= limits.stateMin().rows() && !Double.isFinite(max.get(i, 0) - min.get(i, 0))) {
                throw value.refuse("expected a min and a max for every input, but " + names.get(i) + " lacks one");
            }
            if (!(rest.get(i, 0) > min.get(i, 0) && rest.get(i, 0) < max.get(i, 0))) {
                throw value.refuse(
                        "the signal begins at rest with " + names.get(i) + "=" + Numbers.brief(rest.get(i, 0))
                                + ", which is not inside its limits; give an operatingPoint: {input} that is");
            }
        }
    }

    /** For each output, the room to its farther limit. A side with none has as much as the inputs' whole ranges can move it. */
    private static Matrix sizes(Settings.OutputPrior model, Limits limits, Matrix rest) {
        Matrix covariance = Lyapunov.of(model.system().a())
                .orElseThrow()
                .covariance(model.system()
                        .b()
                        .sandwich(Matrix.diagonal(
                                IntStream.range(0, model.system().inputs())
                                        .mapToDouble(j -> 1 / inverseSquare(limits.inputRange(j)))
                                        .toArray())));
        Matrix gains = settled(model, model.system().b());
        double[] fast = Symmetric.deviations(model.c().sandwich(covariance));
        return Matrix.of(gains.rows(), 1, (i, unused) -> {
            double reach = fast[i]
                    + IntStream.range(0, gains.columns())
                            .mapToDouble(j -> Math.abs(gains.get(i, j)) * limits.inputRange(j))
                            .sum();
            double room = Math.max(
                    limits.stateMax().get(i, 0) - rest.get(i, 0),
                    rest.get(i, 0) - limits.stateMin().get(i, 0));
            return reach > 0 ? Math.min(room, reach) : 1;
        });
    }

    private static double inverseSquare(double size) {
        return 1 / (size * size);
    }
}
