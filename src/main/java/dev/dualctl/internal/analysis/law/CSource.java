package dev.dualctl.internal.analysis.law;

import static dev.dualctl.internal.base.Numbers.brief;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.base.Template;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A law as one C99 file. */
public final class CSource {

    private CSource() {}

    /** Its names begin with that of the file. */
    public static String of(ExportedLaw exported, Path file, Optional<Duration> period) {
        Settings settings = exported.settings();
        StateSpaceLaw law = exported.law();
        // C has no empty arrays.
        int order = Math.max(1, law.order());
        int width = law.d().columns();
        int m = settings.inputCount();
        Limits limits = settings.limits();
        String name = String.valueOf(file.getFileName())
                .replaceFirst("\\.[^.]*$", "")
                .replaceAll("[^A-Za-z0-9]+", "_")
                .replaceFirst("^(?![A-Za-z])", "law_");
        Map<String, String> blanks = new HashMap<>();
        blanks.put("name", name);
        blanks.put("steps", Long.toString(exported.steps()));
        blanks.put(
                "period",
                period.map(time -> "every " + brief(time.toNanos() / 1e9) + " s")
                        .orElse("at the sample time of that run"));
        blanks.put("reading names", comment(settings.states()));
        blanks.put("setpoint names", comment(settings.controlled()));
        blanks.put("input names", comment(settings.inputs()));
        blanks.put("readings", Integer.toString(settings.stateCount()));
        blanks.put("setpoints", Integer.toString(settings.controlled().size()));
        blanks.put("inputs", Integer.toString(m));
        blanks.put("order", Integer.toString(order));
        blanks.put(
                "next",
                array(law.b()
                        .beside(law.l())
                        .padded(order, width + m)
                        .beside(law.a().padded(order, order))));
        blanks.put("output", array(law.d().padded(m, width + m).beside(law.c().padded(m, order))));
        blanks.put("rest", array(law.atRest().padded(order, width + m)));
        blanks.put("limits", array(limits.inputMin().beside(limits.inputMax()).beside(limits.inputRate())));
        try (InputStream template = requireNonNull(CSource.class.getResourceAsStream("law.c"))) {
            return Template.fill(new String(template.readAllBytes(), UTF_8), blanks);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** No name can end the comment or begin another, even through a trigraph. */
    private static String comment(List<String> names) {
        return String.join(", ", names).replaceAll("[*?\\\\\\p{Cc}\\p{Cf}]", "_");
    }

    private static String array(Matrix matrix) {
        return Arrays.stream(matrix.toRows())
                .map(row -> Arrays.stream(row)
                        .mapToObj(entry -> Double.toString(entry).replace("Infinity", "HUGE_VAL"))
                        .collect(Collectors.joining(", ", "    {", "},")))
                .collect(Collectors.joining("\n"));
    }
}
