package dev.dualctl;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dualctl.internal.cli.Main;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Launched;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/**
 * Lists what the build on the class path offers, one fact a line: Java signatures, flags, file keys, JSON fields and routes.
 * Run as a program with a release's classes, it prints the {@code offered.txt} that is frozen for that release.
 */
final class Offering {
    private static final String COMMANDS =
            "demo init check run simulate replay regret export report lqr design fit study";

    /** A file with an unknown key in each section, for the command that reads it. The refusal lists the known keys. */
    private static final List<String> SECTIONS = List.of(
            "check {?: 1}",
            "check {states: 1, inputs: 1, cost: {?: 1}}",
            "check {#, start: {?: 1}}",
            "check {#, prior: {?: 1}}",
            "check {#, strategy: naive, naive: {?: 1}}",
            "check {#, strategy: identify, identify: {?: 1}}",
            "check {#, limits: {?: 1}}",
            "check {#, limits: {input: {?: 1}}}",
            "check {#, limits: {state: {?: 1}}}",
            "check {#, limits: {state: {max: 1}, fallback: {?: 1}}}",
            "check {#, timing: {?: 1}}",
            "check {#, link: {?: 1}}",
            "check {#, link: {listen: 0, tls: {?: 1}}}",
            "check {#, timing: {period: 1s}, link: {modbus: {?: 1}}}",
            "check {#, strategy: ?}",
            "check {#, link: {listen: 0, format: ?}}",
            "lqr {?: 1}",
            "design {?: 1}",
            "study {?: 1}");

    /** The sections that release 2 added, or that differ with outputs. */
    private static final List<String> SECTIONS_SINCE_2 = List.of(
            "check {outputs: 1, inputs: 1, cost: {?: 1}}",
            "check {%, prior: {?: 1}}",
            "check {%, prior: {file: model.yaml, ?: 1}}",
            "check {%, prior: {transfer: {?: 1}, sampleTime: 1}}",
            "check {%, limits: {?: 1}}",
            "check {%, limits: {output: {?: 1}}}",
            "check {#, start: {pid: {?: 1}}}",
            "check {#, log: {?: 1}}",
            "check {#, timing: {period: 1s}, link: {connect: 502, modbus: {states: {x1: {?: 1}}}}}",
            "check {#, timing: {period: 1s}, link: {connect: 502, modbus: {states: {x1: {address: 0, type: int16}},"
                    + " inputs: {u1: {address: 1, type: int16}}, manual: {?: 1}}}}",
            "study {plants: [{?: 1}]}",
            "study {plants: [{family: a.yaml, ?: 1}]}",
            "study {plants: [{random: {?: 1}}]}",
            "study {plants: [{flaws: {?: 1}}]}",
            "study {plants: [{name: p, plant: {@, ?: 1}}]}",
            "study {plants: [{name: p, plant: {@, scenario: {?: 1}}}]}",
            "study {plants: [{name: p, plant: {@, operatingPoint: {?: 1}}}]}",
            "study {plants: [{name: p, plant: {@, lqg: {?: 1}}}]}",
            "study {plants: [{name: p, plant: {@, pid: {?: 1}}}]}",
            "study {plants: [{name: p, plant: {@}}], strategies: [{?: 1}]}",
            "study {plants: [{name: p, plant: {@}}], strategies: [{strategy: dual, without: [?]}]}",
            "study {plants: [{name: p, plant: {@}}], strategies: [dual], seeds: 1, realTime: {?: 1}}");

    private final Set<String> facts = new TreeSet<>();
    private final Path files;
    private final Path scratch;

    private Offering(Path files, Path scratch) {
        this.files = files;
        this.scratch = scratch;
    }

    /** The arguments are the release's number, the folder of its files, and an empty one. */
    public static void main(String[] args) throws Exception {
        of(Integer.parseInt(args[0]), Path.of(args[1]), Path.of(args[2])).forEach(System.out::println);
    }

    /** Asks only about what a release had, with that release's files. */
    static Set<String> of(int release, Path files, Path scratch) throws Exception {
        Offering offering = new Offering(files, scratch);
        offering.signatures();
        offering.flags();
        offering.keys(SECTIONS);
        offering.shippedFiles();
        offering.run("paper", "");
        offering.addFields(
                "fit", Cli.run("fit", scratch.resolve("paper"), "--json").json());
        if (release >= 2) {
            offering.keys(SECTIONS_SINCE_2);
            offering.filesWithOutputs();
            offering.run("dead-time", " outputs");
        }
        return offering.facts;
    }

    private void signatures() throws Exception {
        Path classes = Path.of(
                Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        try (Stream<Path> offered = Files.list(classes.resolve("dev/dualctl"))) {
            for (Path file :
                    offered.filter(path -> path.toString().endsWith(".class")).toList()) {
                StringWriter text = new StringWriter();
                PrintWriter out = new PrintWriter(text, true);
                ToolProvider.findFirst("javap").orElseThrow().run(out, out, "-protected", file.toString());
                List<String> lines =
                        text.toString().lines().skip(1).map(String::strip).toList();
                if (lines.get(0).startsWith("public")) {
                    lines.forEach(line -> facts.add("java " + file.getFileName() + ": " + line));
                }
            }
        }
    }

    private void flags() {
        for (String command : COMMANDS.split(" ", -1)) {
            addMatches(
                    "flag " + command,
                    "(?m)^ +(?:-\\w, )?(--[\\w-]+)",
                    Cli.run(command, "--help").out());
            addMatches(
                    "flag " + command,
                    "(?m)^ +(-\\w), ",
                    Cli.run(command, "--help").out());
        }
    }

    private void keys(List<String> sections) throws IOException {
        for (String section : sections) {
            String[] parts = section.split(" ", 2);
            String text = parts[1].replace("#", "states: 1, inputs: 1, cost: {Q: 1, R: 1}")
                    .replace("%", "outputs: 1, inputs: 1, cost: {Q: 1, R: 1}")
                    .replace("@", "A: 0.5, B: 1, C: 1, cost: {Q: 1, R: 1}")
                    .replace("?", "zzzzzz");
            Cli refusal = Cli.run(parts[0], Files.writeString(scratch.resolve("keys.yaml"), text));
            assertThat(refusal.err()).as(section).contains("zzzzzz", "expected one of ");
            addMatches(
                    "key " + section,
                    "(?:one of|,) (?!found)([\\w-]+)",
                    refusal.err().substring(refusal.err().indexOf("one of")));
        }
    }

    private void shippedFiles() {
        for (String name :
                List.of("cart-pole", "heater-board", "identify", "modbus", "paper-binary", "quadrotor-1khz")) {
            addFields(
                    "check " + name,
                    Cli.run("check", file("config/" + name), "--json").json());
        }
        for (String name : List.of("figure-1a", "multi-horizon")) {
            addFields(
                    "design",
                    Cli.run("design", file("config/" + name), "--json").json());
        }
        for (String name : List.of("cold-start", "figure-1bc")) {
            addFields(
                    "study " + name,
                    Cli.run("study", file("config/studies/" + name), "--seeds=2", "--steps=200", "--json")
                            .json());
        }
        addFields("lqr", Cli.run("lqr", file("simulators/paper"), "--json").json());
    }

    private void filesWithOutputs() {
        for (String name : List.of("dead-time", "servo", "wood-berry")) {
            addFields(
                    "check " + name,
                    Cli.run("check", file("config/" + name), "--json").json());
        }
        for (String name : List.of("rigs", "feedforward")) {
            addFields(
                    "study " + name,
                    Cli.run("study", file("config/studies/" + name), "--seeds=2", "--steps=60", "--json")
                            .json());
        }
        // A recorded run, since the fit's warnings depend on what the controller did.
        addFields("fit outputs", Cli.run("fit", "replay-data/room", "--json").json());
        addFields(
                "init",
                Cli.run("init", scratch.resolve("new.yaml"), "--outputs=y", "--inputs=u", "--json")
                        .json());
    }

    /** Runs the controller and the plant of one name. The label tells this run's facts from another's. */
    private void run(String name, String label) throws Exception {
        String text = Files.readString(file("config/" + name)).replaceFirst("(?m)^link:.*", "") + "link: {listen: 0}";
        Path config = Files.writeString(scratch.resolve("run.yaml"), text);
        Path log = scratch.resolve(name);
        Path plant = file("simulators/" + name);
        try (Launched run = Launched.main(
                Main.class, List.of("-XX:TieredStopAtLevel=1"), "run", config, "--log", log, "--web=0", "--json")) {
            URI page = URI.create(run.awaitErr("live page at (\\S+)\\R").group(1));
            addFields(
                    "simulate" + label,
                    Cli.run("simulate", plant, "--connect", run.port(), "--steps=300", "--json")
                            .json());
            // This notice comes after every step, so the page has nearly all of them.
            run.awaitErr("closed the connection");
            addMatches("route /" + label, "(?i)(<!doctype html>)", get(page, "/"));
            new ObjectMapper()
                    .readTree(get(page, "/data"))
                    .fieldNames()
                    .forEachRemaining(field -> facts.add("route /data" + label + " " + field));
            addFields("/health" + label, new ObjectMapper().readTree(get(page, "/health")));
            addMatches("route /metrics" + label, "(?m)^# TYPE (.*)", get(page, "/metrics"));
            addFields("run" + label, run.terminate().json());
        }
        addFields(
                "replay" + label, Cli.run("replay", log, "--redesign", "--json").json());
        addFields(
                "replay --what-if" + label,
                Cli.run("replay", log, "--what-if", config, "--json").json());
        addFields(
                "regret" + label,
                Cli.run("regret", log, "--plant", plant, "--json").json());
        addMatches(
                "column export" + label,
                "([^,]+)",
                Cli.run("export", log).out().lines().findFirst().orElseThrow());
    }

    private Path file(String name) {
        return files.resolve(name + ".yaml");
    }

    private static String get(URI page, String route) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(page.resolve(route))
                .version(HttpClient.Version.HTTP_1_1)
                .build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
    }

    private void addMatches(String subject, String regex, String text) {
        Pattern.compile(regex).matcher(text).results().forEach(match -> facts.add(subject + " " + match.group(1)));
    }

    /** The path and the type of each value. The kinds of the alarms depend on the run. */
    private void addFields(String path, JsonNode value) {
        if (!value.isContainerNode() || path.endsWith(".alarms") || path.endsWith(".faults")) {
            facts.add("json " + path + " " + value.getNodeType());
        } else if (value.isArray()) {
            value.forEach(item -> addFields(path + "[]", item));
        } else {
            value.properties().forEach(field -> addFields(path + "." + field.getKey(), field.getValue()));
        }
    }
}
