package dev.dualctl.internal.cli;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.analysis.law.ExportedLaw;
import dev.dualctl.internal.analysis.law.StateSpaceLaw;
import dev.dualctl.internal.analysis.law.TunedPid;
import dev.dualctl.internal.estimate.arx.Realisation;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.settings.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What {@code law} prints.
 *
 * @param seconds the sample time, if the run had one
 */
record LawOutput(ExportedLaw exported, Optional<Double> seconds) {
    /** A matrix with more entries than this is left to the JSON. */
    private static final int MAX_ENTRIES = 400;

    Map<String, Object> fields() {
        Settings settings = exported.settings();
        StateSpaceLaw law = exported.law().unlimited();
        Realisation model = exported.model();
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("steps", exported.steps());
        fields.put("sampleTime", seconds.orElse(1.0));
        fields.put("timeUnit", unit());
        fields.put("setpoint", exported.setpoint().toArray());
        fields.put(
                "target",
                Map.of(
                        "measured",
                        target(0, settings.stateCount()),
                        "inputs",
                        target(settings.stateCount(), settings.inputCount())));
        Map<String, Object> ofLaw = system(law.a(), law.b(), law.c(), law.d(), exported.lawInputs(), settings.inputs());
        ofLaw.put("antiWindup", exported.law().l());
        putIfFinite(ofLaw, "costRatio", exported.cost() / exported.wholeCost());
        fields.put("law", ofLaw);
        Map<String, Object> ofModel = system(
                model.system().a(),
                model.system().b(),
                model.c(),
                Matrix.zeros(model.c().rows(), settings.inputCount()),
                settings.inputs(),
                settings.controlled());
        ofModel.put("deadTimes", exported.deadTimes());
        fields.put("model", ofModel);
        exported.pid().ifPresent(pid -> {
            fields.put("pid", new TreeMap<>(Map.of("kp", pid.kp(), "ki", pid.ki(), "kd", pid.kd())));
            Map<String, Object> standard = new LinkedHashMap<>();
            standard.put("gain", pid.kp());
            standard.put("integralTime", integralTime(pid));
            standard.put("derivativeTime", derivativeTime(pid));
            standard.put("peakSensitivity", pid.peakSensitivity());
            putIfFinite(standard, "costRatio", pid.cost() / exported.wholeCost());
            fields.put("pidTuning", standard);
        });
        return fields;
    }

    String words() {
        Settings settings = exported.settings();
        int n = settings.stateCount();
        return "The law after " + exported.steps() + " steps, "
                + seconds.map(time -> "with a sample time of " + brief(time) + " s")
                        .orElse("whose sample time the log does not have")
                + ".\nIt holds "
                + IntStream.range(0, settings.controlled().size())
                        .mapToObj(this::level)
                        .collect(Collectors.joining(", "))
                + " with "
                + IntStream.range(n, n + settings.inputCount())
                        .mapToObj(this::level)
                        .collect(Collectors.joining(", ")) + ".\n\n"
                + law() + "\n" + model() + (exported.isSingleLoop() ? "\n" + pid() : "");
    }

    private String law() {
        StateSpaceLaw law = exported.law().unlimited();
        List<String> inputs = exported.settings().inputs();
        if (law.order() == 0) {
            return "Each input is the sum of these weights times their signals:\n"
                    + table(inputs, exported.lawInputs(), law.d());
        }
        List<String> states = numbered("z", law.order());
        String reduction = exported.taps() == 0
                ? ""
                : Double.isFinite(exported.wholeCost())
                        ? "Its " + exported.taps() + " taps are reduced to " + law.order()
                                + " states, which on the model cost " + beside(exported.cost()) + ".\n"
                        : "Its " + exported.taps()
                                + " taps are all kept: the model does not settle under it, so no reduction can be priced.\n";
        return reduction + "The inputs and the next state are the sums of these weights times their signals:\n"
                + table(
                        both(inputs, states),
                        both(states, exported.lawInputs()),
                        law.c().beside(law.d()).above(law.a().beside(law.b())));
    }

    private String model() {
        Realisation model = exported.model();
        Settings settings = exported.settings();
        List<Integer> delays = exported.deadTimes();
        int order = model.system().states()
                - delays.stream().mapToInt(Integer::intValue).sum();
        String head = "The model has " + order + (order == 1 ? " state" : " states")
                + (order == model.system().states()
                        ? ""
                        : ", and dead times in steps of "
                                + IntStream.range(0, delays.size())
                                        .mapToObj(j -> delays.get(j) + " for "
                                                + settings.inputs().get(j))
                                        .collect(Collectors.joining(", ")));
        return Lyapunov.of(model.system().a()).isEmpty()
                ? head + ". It does not settle by itself.\n"
                : head + ". Its steady gains are:\n"
                        + table(settings.controlled(), settings.inputs(), model.steadyGain());
    }

    private String pid() {
        return exported.pid()
                .map(pid -> "The best PID for that model and the run's cost has a peak sensitivity of "
                        + brief(pid.peakSensitivity(), 3)
                        + (Double.isFinite(exported.wholeCost()) ? ", and costs " + beside(pid.cost()) : "")
                        + (exported.settings().stateCount() > 1 ? ". It sees only the signal that it holds" : "")
                        + ".\n  Per step: {kp: " + brief(pid.kp(), 4) + ", ki: " + brief(pid.ki(), 4) + ", kd: "
                        + brief(pid.kd(), 4)
                        + "}\n  Gain " + brief(pid.kp(), 4) + ", integral time " + brief(integralTime(pid), 4) + " "
                        + unit() + ", derivative time " + brief(derivativeTime(pid), 4) + " " + unit() + "\n")
                .orElse("No PID holds that model with a peak sensitivity of " + TunedPid.MAX_SENSITIVITY
                        + " or less.\n");
    }

    private String beside(double cost) {
        double excess = 100 * (cost / exported.wholeCost() - 1);
        return brief(Math.abs(excess), 2) + " % " + (excess < 0 ? "less" : "more") + " than the law that ran";
    }

    private double integralTime(TunedPid pid) {
        return seconds.orElse(1.0) * pid.kp() / pid.ki();
    }

    private double derivativeTime(TunedPid pid) {
        return seconds.orElse(1.0) * pid.kd() / pid.kp();
    }

    private String unit() {
        return seconds.isPresent() ? "s" : "steps";
    }

    private String level(int signal) {
        return exported.settings().signalName(signal) + "="
                + brief(exported.target().get(signal, 0), 4);
    }

    private double[] target(int first, int count) {
        return exported.target().block(first, 0, count, 1).toArray();
    }

    private static Map<String, Object> system(
            Matrix a, Matrix b, Matrix c, Matrix d, List<String> inputs, List<String> outputs) {
        Map<String, Object> system = new LinkedHashMap<>();
        system.put("inputs", inputs);
        system.put("outputs", outputs);
        system.put("A", a);
        system.put("B", b);
        system.put("C", a.rows() == 0 ? a : c);
        system.put("D", d);
        return system;
    }

    private static void putIfFinite(Map<String, Object> fields, String key, double ratio) {
        if (Double.isFinite(ratio) && ratio > 0) {
            fields.put(key, ratio);
        }
    }

    private static String table(List<String> rows, List<String> columns, Matrix matrix) {
        return rows.size() * columns.size() > MAX_ENTRIES
                ? "  (" + matrix.shape() + "; see --json)\n"
                : TextTable.of(rows, columns, matrix);
    }

    private static List<String> numbered(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(i -> prefix + i).toList();
    }

    private static List<String> both(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
