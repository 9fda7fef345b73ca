package dev.dualctl.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.base.Template;
import dev.dualctl.internal.linalg.Matrix;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A commented controller file to start from. */
public final class ConfigTemplate {

    private ConfigTemplate() {}

    /** The text for these signals. The prior's path is written as it is given. */
    public static String text(
            List<String> states,
            List<String> inputs,
            List<String> disturbances,
            boolean outputs,
            Optional<Path> prior) {
        Map<String, String> blanks = Map.of(
                "states",
                YamlText.flow(states),
                "inputs",
                YamlText.flow(inputs),
                "ones per state",
                YamlText.flow(Collections.nCopies(states.size(), 1)),
                "ones per input",
                YamlText.flow(Collections.nCopies(inputs.size(), 1)),
                "zeros per state",
                YamlText.flow(Collections.nCopies(states.size(), 0)),
                "disturbances",
                disturbances.isEmpty() ? "#disturbances: [outside]" : "disturbances: " + YamlText.flow(disturbances),
                "unit gain",
                YamlText.flow(Matrix.of(inputs.size(), states.size(), (i, j) -> i == j ? 1 : 0)),
                "zero gain",
                YamlText.flow(Matrix.zeros(inputs.size(), states.size())),
                "prior",
                prior.map(path -> "prior: " + YamlText.flow(path.toString())).orElse("#prior: model.yaml"));
        try (InputStream template = requireNonNull(
                ConfigTemplate.class.getResourceAsStream(outputs ? "starter-outputs.yaml" : "starter.yaml"))) {
            return Template.fill(new String(template.readAllBytes(), UTF_8), blanks);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Names from the command line, where a single number is a count. */
    public static List<String> names(String option, List<String> words, String prefix, int max) {
        String text = words.size() == 1 && words.get(0).matches("\\d+") ? words.get(0) : YamlText.flow(words);
        return ModelKeys.names(Yaml.parse(text, Path.of(option)), prefix, max);
    }
}
