package dev.dualctl.internal.config;

import dev.dualctl.internal.analysis.KnownPlant;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.SettingsBuilder;
import dev.dualctl.internal.sim.rig.LinearDynamics;
import dev.dualctl.internal.sim.rig.Lqg;
import dev.dualctl.internal.sim.rig.Pid;
import dev.dualctl.internal.sim.rig.Rig;
import dev.dualctl.internal.sim.rig.Sensors;
import dev.dualctl.internal.study.RigSubject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A known plant of which only some outputs are measured.
 *
 * @param walks what its LQG expects of the loads; empty for the usual
 * @param settings what a study tells its controllers; empty if the file has no cost
 */
public record RigFile(
        List<String> outputs,
        List<String> inputs,
        List<String> disturbances,
        Rig rig,
        Optional<Lqg.Walks> walks,
        Optional<Pid.Gains> pid,
        Optional<Settings> settings) {
    private static final List<String> COMMON = List.of(
            "outputs",
            "inputs",
            "sampleTime",
            "x0",
            "operatingPoint",
            "sensorNoise",
            "resolution",
            "scenario",
            "cost",
            "limits",
            "prior",
            "lqg",
            "pid",
            "pidShare",
            "disturbances");

    /** Any linear plant file, and so any prior of a controller with outputs. */
    static final List<String> LINEAR_AND_FITTED = Stream.of(
                    COMMON, List.of("C", "delay", "transfer", "gain", "loads"), ModelKeys.LINEAR)
            .flatMap(List::stream)
            .distinct()
            .toList();

    private static final List<String> NONLINEAR =
            Stream.concat(Stream.of("kind", "parameters"), COMMON.stream()).toList();

    /** Whether a plant file is of this kind, and not one whose state is measured. */
    public static boolean describes(Path file) {
        return describes(Yaml.read(file).entries());
    }

    static boolean describes(Map<String, Value> entries) {
        Value kind = entries.get("kind");
        return Stream.of("outputs", "C", "transfer").anyMatch(entries::containsKey)
                || (kind != null && NonlinearRigKeys.KINDS.contains(kind.scalar()));
    }

    public static RigFile read(Path file) {
        Value root = Yaml.read(file);
        return of(root, root.entries());
    }

    /** Parses text as if it stood in {@code file}. */
    public static RigFile parse(String text, Path file) {
        Value root = Yaml.parse(text, file);
        return of(root, root.entries());
    }

    /** With its references, for a file that has a cost. */
    public RigSubject subject(String name) {
        Settings told = settings.orElseThrow();
        return new RigSubject(name, rig, told, walks.orElse(Lqg.Walks.usual(rig, told.cost())), pid);
    }

    /** @param entries its keys, which may come from several places */
    static RigFile of(Value whole, Map<String, Value> entries) {
        Section file = new Section(whole, entries, entries.containsKey("kind") ? NONLINEAR : LINEAR_AND_FITTED);
        for (String key : List.of("states", "offset", "startGain")) {
            if (file.has(key)) {
                throw file.get(key).refuse("is for a plant whose state is measured, and this one has outputs");
            }
        }
        Rig rig = file.has("kind") ? nonlinear(file) : linear(file);
        List<String> outputs = PlantFile.names(file.find("outputs"), "y", rig.outputs());
        List<String> inputs = PlantFile.names(file.find("inputs"), "u", rig.inputs());
        return new RigFile(
                outputs,
                inputs,
                rig.measuresLoads() ? PlantFile.names(file.find("disturbances"), "d", rig.loads()) : List.of(),
                rig,
                file.find("lqg").map(value -> walks(value, rig)),
                pid(file, rig),
                file.find("cost").map(cost -> settings(file, outputs, inputs, rig)));
    }

    private static Rig nonlinear(Section file) {
        NonlinearRigKeys.Model model = NonlinearRigKeys.read(file);
        int n = model.states();
        Matrix x0 = file.get("x0").vector(n);
        Sensors sensors = sensors(file, model.c(), Matrix.zeros(model.measured().size(), 1));
        Matrix input0 = file.find("operatingPoint")
                .map(value -> value.section("input").get("input").vector(model.inputs()))
                .orElse(Matrix.zeros(model.inputs(), 1));
        return new Rig(
                model.dynamics(),
                sensors,
                x0,
                input0,
                Matrix.zeros(n, n),
                ScenarioKeys.read(file.find("scenario"), model.c().times(x0), 1),
                file.has("disturbances"));
    }

    private static Rig linear(Section file) {
        LinearRigKeys.Model model = LinearRigKeys.read(file);
        LinearSystem system = model.withDeadTimes();
        int hidden = model.system().states();
        int n = system.states();
        int p = model.c().rows();
        int loads = file.find("loads")
                .map(value -> value.count(0, model.inputs() - 1))
                .orElse(0);
        int m = model.inputs() - loads;
        Optional<Section> point = file.find("operatingPoint").map(value -> value.section("output", "input"));
        Matrix input0 = point.flatMap(keys -> keys.find("input"))
                .map(value -> value.vector(m))
                .orElse(Matrix.zeros(m, 1));
        Sensors sensors = sensors(
                file,
                model.c().padded(p, n),
                point.flatMap(keys -> keys.find("output"))
                        .map(value -> value.vector(p))
                        .orElse(Matrix.zeros(p, 1)));
        Matrix x0 = file.find("x0")
                .map(value -> value.vector(hidden))
                .orElse(Matrix.zeros(hidden, 1))
                .padded(n, 1);
        LinearModel driven = new LinearModel(
                new LinearSystem(system.a(), loads > 0 ? system.b() : system.b().beside(system.b())),
                system.b().block(0, 0, n, m).times(input0).times(-1),
                Matrix.zeros(n, n));
        return new Rig(
                new LinearDynamics(driven),
                sensors,
                x0,
                input0,
                file.find("noise")
                        .map(value -> value.semidefinite(hidden))
                        .orElse(Matrix.zeros(0, 0))
                        .padded(n, n),
                ScenarioKeys.read(
                        file.find("scenario"), Matrix.column(sensors.outputs(x0.toArray())), loads > 0 ? loads : m),
                file.has("disturbances"));
    }

    private static Sensors sensors(Section file, Matrix c, Matrix offset) {
        Matrix none = Matrix.zeros(c.rows(), 1);
        return new Sensors(
                c,
                offset,
                file.find("sensorNoise")
                        .map(value -> deviations(value, c.rows()))
                        .orElse(none),
                file.find("resolution")
                        .map(value -> deviations(value, c.rows()))
                        .orElse(none));
    }

    static Matrix deviations(Value value, int size) {
        Matrix vector = value.vector(size);
        if (Arrays.stream(vector.toArray()).anyMatch(entry -> entry < 0)) {
            throw value.refuse("expected numbers that are not negative, found " + vector.transpose());
        }
        return vector;
    }

    private static Lqg.Walks walks(Value value, Rig rig) {
        Section keys = value.section("inputWalk", "loadWalk");
        return new Lqg.Walks(keys.find("inputWalk")
                .map(walk -> deviations(walk, rig.inputs()))
                .orElse(Matrix.zeros(rig.inputs(), 1))
                .above(keys.find("loadWalk")
                        .map(walk -> deviations(walk, rig.loads()))
                        .orElse(Matrix.zeros(rig.loads(), 1))));
    }

    /** The file's PID, with its gains times {@code pidShare}. */
    private static Optional<Pid.Gains> pid(Section file, Rig rig) {
        if (file.has("pidShare") && !file.has("pid")) {
            throw file.get("pidShare").refuse("is a share of the gains under pid, which is missing");
        }
        return file.find("pid")
                .map(value -> pid(
                        value, rig, file.find("pidShare").map(Value::positive).orElse(1.0)));
    }

    private static Pid.Gains pid(Value value, Rig rig, double share) {
        if (rig.outputs() > 1 || rig.inputs() > 1) {
            throw value.refuse("is for a plant with one output and one input");
        }
        Section keys = value.section("kp", "ki", "kd", "setpointWeight", "filter");
        return new Pid.Gains(
                share * keys.get("kp").number(),
                share * keys.find("ki").map(Value::number).orElse(0.0),
                share * keys.find("kd").map(Value::number).orElse(0.0),
                keys.find("setpointWeight").map(Value::number).orElse(1.0),
                keys.find("filter").map(Value::nonNegative).orElse(0.0));
    }

    private static Settings settings(Section file, List<String> outputs, List<String> inputs, Rig rig) {
        int p = outputs.size();
        int m = inputs.size();
        List<String> disturbances =
                rig.measuresLoads() ? PlantFile.names(file.find("disturbances"), "d", rig.loads()) : List.of();
        if (p + m + disturbances.size() > Settings.MAX_SIGNALS) {
            throw file.refuse("expected at most " + Settings.MAX_SIGNALS + " signals in all, found "
                    + (p + m + disturbances.size()));
        }
        Cost cost = ModelKeys.cost(file.get("cost"), Measured.OUTPUT, p, m);
        SettingsBuilder builder = Settings.builder(outputs, inputs, cost);
        pid(file, rig)
                .filter(gains -> file.has("pidShare"))
                .ifPresent(gains -> builder.start(StartKeys.usual(cost, Optional.empty()))
                        .pid(new Settings.Pid(
                                Matrix.column(gains.kp()), Matrix.column(gains.ki()), Matrix.column(gains.kd()))));
        Settings settings = builder.outputs(true)
                .limits(file.find("limits")
                        .map(value -> LimitKeys.read(value, Measured.OUTPUT, outputs, inputs))
                        .orElse(Limits.none(p, m)))
                .setpoint(Matrix.column(rig.sensors().outputs(rig.x0().toArray())))
                .disturbances(disturbances)
                .build()
                .withHistoryFromData();
        return file.find("prior").map(value -> PriorKeys.addTo(settings, value)).orElse(settings);
    }

    /** A plant file of either kind, to judge a run by. */
    public static KnownPlant known(Path file) {
        if (!describes(file)) {
            return new KnownPlant.OfStates(PlantFile.read(file).model());
        }
        RigFile read = read(file);
        return new KnownPlant.OfOutputs(read.rig(), read.walks());
    }
}
