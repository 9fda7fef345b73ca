package dev.dualctl.internal.cli;

import static dev.dualctl.internal.base.Numbers.brief;
import static java.util.stream.Collectors.joining;

import dev.dualctl.internal.estimate.arx.Realisation;
import dev.dualctl.internal.fit.OutputFit;
import dev.dualctl.internal.linalg.Matrix;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A fit of outputs as the keys of a plant file, and as text for the terminal. */
final class OutputFitText {
    /** The data is never all there is to a plant, so a prior is never surer than this, nor of any use beyond the next. */
    private static final double MIN_ERROR = 0.05;

    private static final double MAX_ERROR = 1;

    private OutputFitText() {}

    /** The fit's last inputs are so many measured disturbances. */
    static Map<String, Object> fields(OutputFit fit, int disturbances) {
        int m = fit.inputs().size() - disturbances;
        Realisation model = fit.model();
        Map<String, Object> point = new LinkedHashMap<>();
        point.put("output", fit.output0().toArray());
        point.put("input", fit.input0().padded(m, 1).toArray());
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("outputs", fit.outputs());
        fields.put("inputs", fit.inputs().subList(0, m));
        if (disturbances > 0) {
            fields.put("disturbances", fit.inputs().subList(m, m + disturbances));
            fields.put("loads", disturbances);
        }
        fields.put("A", model.system().a());
        fields.put("B", model.system().b());
        fields.put("C", model.c());
        fields.put("delay", model.delays());
        fields.put("operatingPoint", point);
        fields.put("sensorNoise", model.sensorNoise().toArray());
        fields.put("error", Math.max(MIN_ERROR, Math.min(MAX_ERROR, fit.error())));
        fields.put("samples", fit.predictor().samples());
        fields.put("diagnostics", diagnostics(fit));
        fields.put("warnings", fit.warnings());
        return fields;
    }

    private static Map<String, Object> diagnostics(OutputFit fit) {
        int p = fit.outputs().size();
        int m = fit.inputs().size();
        List<OutputFit.Mode> modes = fit.modes();
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put(
                "steadyGain",
                FitOutput.rows(Matrix.of(p, m, (i, j) -> fit.steadyGain(i, j).value())));
        fields.put(
                "steadyGainError",
                FitOutput.rows(Matrix.of(p, m, (i, j) -> fit.steadyGain(i, j).error())));
        fields.put(
                "deadTime",
                FitOutput.rows(Matrix.of(
                        p,
                        m,
                        (i, j) -> fit.deadTime(i, j).stream()
                                .asDoubleStream()
                                .findFirst()
                                .orElse(Double.NaN))));
        fields.put("timeConstants", each(modes, mode -> mode.timeConstant().value()));
        fields.put("timeConstantErrors", each(modes, mode -> mode.timeConstant().error()));
        fields.put("oscillationPeriods", each(modes, OutputFit.Mode::period));
        fit.period().ifPresent(period -> fields.put("period", period));
        return fields;
    }

    private static List<@Nullable Double> each(List<OutputFit.Mode> modes, ToDoubleFunction<OutputFit.Mode> figure) {
        return FitOutput.finiteOrNull(modes.stream().mapToDouble(figure).toArray());
    }

    static String text(OutputFit fit) {
        int order = fit.model().system().states();
        String spacing = fit.period().stream()
                .mapToObj(period -> ", " + brief(period, 3) + " apart in time")
                .collect(joining());
        String modes =
                fit.modes().stream().map(mode -> "  " + text(mode) + "\n").collect(joining());
        return "A model of order " + order + " from " + fit.predictor().samples() + " samples" + spacing
                + "; ± one standard error\n"
                + "\nSteady gain\n" + TextTable.of(fit.outputs(), fit.inputs(), (i, j) -> text(fit.steadyGain(i, j)))
                + "\nDead time, in samples\n"
                + TextTable.of(
                        fit.outputs(),
                        fit.inputs(),
                        (i, j) -> fit.deadTime(i, j).stream()
                                .mapToObj(Integer::toString)
                                .findFirst()
                                .orElse("no sure effect"))
                + "\nTime constants, in samples\n" + (modes.isEmpty() ? "  all under 1\n" : modes)
                + "\n"
                + TextTable.of(
                        fit.outputs(),
                        List.of("RMS error, one step ahead"),
                        (i, j) -> brief(fit.model().sensorNoise().get(i, 0), 3));
    }

    private static String text(OutputFit.Mode mode) {
        OutputFit.Uncertain time = mode.timeConstant();
        return text(new OutputFit.Uncertain(Math.abs(time.value()), time.error()))
                + (time.value() < 0 ? ", growing" : "")
                + (Double.isFinite(mode.period()) ? ", oscillating with a period of " + brief(mode.period(), 3) : "");
    }

    private static String text(OutputFit.Uncertain figure) {
        return brief(figure.value(), 3) + " ± " + brief(figure.error(), 2);
    }
}
