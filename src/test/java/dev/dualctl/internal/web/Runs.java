package dev.dualctl.internal.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dualctl.AdaptiveController;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.PlantFile;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.log.LogFolder;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.stream.Loopback;
import dev.dualctl.internal.stream.Run;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.CoupledLags;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs and results to report on, and the data inside a report. */
final class Runs {
    static final String PLANT = "simulators/paper.yaml";

    /** Names that would break a page which took them for markup. */
    static final List<String> NAMES =
            List.of("<script>", "</script><!-- <img src=x onerror=alert(1)>", "θ $1 \\ &amp;");

    private Runs() {}

    /** For the paper's plant, with those names, a setpoint, and a state limit that the noise will cross. */
    static String configuration(int horizon) {
        return """
                states: ['%s', '%s']
                inputs: ['%s']
                cost: {Q: 1, R: 1}
                horizon: %d
                noise: 0.09
                start: {gain: [[0.5, 1.2]], steps: 20, probe: 0.09}
                setpoint: [1, -0.2]
                limits: {input: {min: -8, max: 8}, state: {max: [2, null]}}
                link: {listen: 0}
                """.formatted(NAMES.get(0), NAMES.get(1), NAMES.get(2), horizon);
    }

    static Plant plant(long seed) {
        return PlantFile.read(Path.of(PLANT)).plant(seed);
    }

    static Path record(Path log, int steps, long seed) {
        ControllerFile config = ControllerFile.parse(configuration(steps), Path.of("test"));
        try (LogFolder folder = LogFolder.create(log);
                Run run = new Run(config.settings(), config.timing())) {
            run.logTo(folder, config.resolved());
            Loopback.play(run, plant(seed), Wire.of(Wire.Format.JSONL));
        }
        return log;
    }

    static Path design(Path folder, int budget) throws IOException {
        Cli design = Cli.run(
                "design", "config/figure-1a.yaml", "--steps=open-loop", "--iterations=9", "--budget", budget, "--json");
        return Files.writeString(
                folder.resolve("budget " + budget + ".json"), design.json().toString());
    }

    static Path study(Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("study.yaml"), """
                plants: [{name: '<script>', plant: '%s'}]
                strategies: [certainty-equivalence, naive]
                start: {steps: 20}
                seeds: 8
                steps: 200
                """.formatted(Path.of(PLANT).toAbsolutePath()));
        return Files.writeString(
                folder.resolve("study.json"),
                Cli.run("study", file, "--json").json().toString());
    }

    static JsonNode data(Path report) throws IOException {
        String html = Files.readString(report);
        int start = html.indexOf('>', html.indexOf("<script id=\"data\"")) + 1;
        return new ObjectMapper().readTree(html.substring(start, html.indexOf("</script>", start)));
    }

    /** The series of the first chart with that title. */
    static JsonNode series(JsonNode page, String title) {
        return page.get("sections")
                .valueStream()
                .flatMap(section -> section.get("charts").valueStream())
                .filter(chart -> chart.get("title").asText().equals(title))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no chart is called " + title))
                .get("series");
    }

    static double[] numbers(JsonNode list) {
        return list.valueStream().mapToDouble(JsonNode::asDouble).toArray();
    }

    static double last(JsonNode list) {
        return list.get(list.size() - 1).asDouble();
    }

    /** A loop whose input's limit is lowered from 4 to 0.5 at step 200 of 400. */
    static Path changed(Path log) {
        CoupledLags plant = new CoupledLags(1, 2);
        for (String max : List.of("4", "0.5")) {
            plant.run(
                    AdaptiveController.fromYaml(
                                    "{outputs: 1, inputs: 1, cost: {Q: 100, R: 1}, setpoint: 1, limits: {input: {max: "
                                            + max + "}}}")
                            .resumingFrom(log),
                    200);
        }
        return log;
    }
}
