package dev.dualctl.internal.cli;

import static java.util.stream.Collectors.joining;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.fit.Fit;
import dev.dualctl.internal.fit.Validation;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A fit as the keys of a plant file, and as text for the terminal. */
final class FitOutput {
    private FitOutput() {}

    static Map<String, Object> fields(Fit fit) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("states", fit.states());
        fields.put("inputs", fit.inputs());
        fields.put("A", fit.model().system().a());
        fields.put("B", fit.model().system().b());
        fields.put("offset", fit.model().offset().toArray());
        fields.put("noise", fit.model().noise());
        fields.put("x0", fit.x0().toArray());
        fields.put("information", fit.information());
        fields.put("samples", fit.samples());
        fields.put("standardErrors", standardErrors(fit));
        fields.put("diagnostics", diagnostics(fit));
        fields.put("warnings", fit.warnings());
        return fields;
    }

    static String text(Fit fit) {
        int n = fit.states().size();
        Matrix errors = fit.standardErrors();
        Matrix a = fit.model().system().a();
        Matrix b = fit.model().system().b();
        double[] noise = Symmetric.deviations(fit.model().noise());
        String spacing = fit.period().stream()
                .mapToObj(p -> ", " + rounded(p, 3) + " apart in time")
                .collect(joining());
        return "x+ = A x + B u + offset from " + fit.samples() + " pairs of samples" + spacing
                + "; ± one standard error\n"
                + "\nA\n" + TextTable.of(fit.states(), fit.states(), (i, j) -> entry(a.get(i, j), errors.get(i, 1 + j)))
                + "\nB\n"
                + TextTable.of(fit.states(), fit.inputs(), (i, j) -> entry(b.get(i, j), errors.get(i, 1 + n + j)))
                + "\n"
                + TextTable.of(
                        fit.states(),
                        List.of("offset", "noise deviation"),
                        (i, j) ->
                                j == 0 ? entry(fit.model().offset().get(i, 0), errors.get(i, 0)) : rounded(noise[i], 3))
                + "\nModuli of A's eigenvalues: "
                + Arrays.stream(fit.moduli())
                        .mapToObj(modulus -> rounded(modulus, 4))
                        .collect(joining(", "))
                + "\n\n"
                + fit.heldOut()
                        .map(scores -> heldOut(fit, scores))
                        .orElse("Too few samples to hold any out for a test.");
    }

    private static String heldOut(Fit fit, Validation.Scores scores) {
        return "RMS error (and fit) on the last " + scores.samples() + " pairs, by a model of those before\n"
                + TextTable.of(fit.states(), List.of("one step ahead", "simulated"), (i, j) -> {
                    Validation.Score score = (j == 0 ? scores.oneStep() : scores.simulated()).get(i);
                    if (!Double.isFinite(score.error())) {
                        return "runs away";
                    }
                    return rounded(score.error(), 3)
                            + (Double.isFinite(score.fit()) ? " (" + rounded(score.fit(), 3) + " %)" : "");
                });
    }

    private static String entry(double value, double error) {
        return Double.isNaN(error) ? "unknown" : rounded(value, 4) + " ± " + rounded(error, 2);
    }

    private static String rounded(double value, int digits) {
        return Numbers.brief(new BigDecimal(value, new MathContext(digits)).doubleValue());
    }

    private static Map<String, Object> standardErrors(Fit fit) {
        int n = fit.states().size();
        Matrix errors = fit.standardErrors();
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("A", rows(errors.block(0, 1, n, n)));
        fields.put("B", rows(errors.block(0, 1 + n, n, fit.inputs().size())));
        fields.put("offset", errors.block(0, 0, n, 1).toArray());
        return fields;
    }

    private static Map<String, Object> diagnostics(Fit fit) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("moduli", fit.moduli());
        fit.period().ifPresent(period -> fields.put("period", period));
        fit.heldOut().ifPresent(scores -> {
            fields.put("heldOutSamples", scores.samples());
            fields.put("oneStepError", each(scores.oneStep(), Validation.Score::error));
            fields.put("oneStepFit", each(scores.oneStep(), Validation.Score::fit));
            fields.put("simulatedError", each(scores.simulated(), Validation.Score::error));
            fields.put("simulatedFit", each(scores.simulated(), Validation.Score::fit));
        });
        return fields;
    }

    private static List<@Nullable Double> each(
            List<Validation.Score> scores, ToDoubleFunction<Validation.Score> figure) {
        return finiteOrNull(scores.stream().mapToDouble(figure).toArray());
    }

    static List<List<@Nullable Double>> rows(Matrix matrix) {
        return Arrays.stream(matrix.toRows()).map(FitOutput::finiteOrNull).toList();
    }

    /** JSON has no NaN. */
    static List<@Nullable Double> finiteOrNull(double[] values) {
        List<@Nullable Double> list = new ArrayList<>();
        for (double value : values) {
            list.add(Double.isFinite(value) ? value : null);
        }
        return list;
    }
}
