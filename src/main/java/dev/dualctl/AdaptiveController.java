package dev.dualctl;

import dev.dualctl.internal.config.ControllerFile;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import reactor.core.publisher.Flux;

/**
 * Turns measurements into commands, one for one, and learns the plant as it goes.
 *
 * <pre>{@code
 * AdaptiveController controller = AdaptiveController.fromFile(Path.of("config/paper.yaml"));
 * Flux<Command> commands = measurements.transform(controller);
 * }</pre>
 *
 * <p>An instance is immutable: each subscription is a run of its own. A command is computed on the thread that delivers its
 * measurement. The commands complete at the configuration's {@code horizon} or with the measurements. Alarms and faults go to
 * the SLF4J logger of this class, and control goes on. To hear of them in the program, or to read what has been learnt, use
 * {@link #newRun}.
 */
public final class AdaptiveController implements Function<Flux<Measurement>, Flux<Command>> {
    private final ControllerFile config;
    private final Optional<Path> log;
    private final boolean resuming;

    AdaptiveController(ControllerFile config) {
        this(config, Optional.empty(), false);
    }

    private AdaptiveController(ControllerFile config, Optional<Path> log, boolean resuming) {
        this.config = config;
        this.log = log;
        this.resuming = resuming;
    }

    /** {@return a builder, for a configuration without YAML} */
    public static ControllerBuilder builder() {
        return new ControllerBuilder();
    }

    /**
     * Reads a controller file. Its {@code link} is not used.
     *
     * @param file the configuration, as for {@code dualctl run}
     * @return the controller
     * @throws IllegalArgumentException with the line and the key, if the file is missing or not valid
     */
    public static AdaptiveController fromFile(Path file) {
        return new AdaptiveController(ControllerFile.read(file));
    }

    /**
     * Reads the text of a controller file.
     *
     * @param yaml the configuration; paths in it are relative to the working directory
     * @return the controller
     * @throws IllegalArgumentException with the line and the key, if it is not valid
     */
    public static AdaptiveController fromYaml(String yaml) {
        return new AdaptiveController(ControllerFile.parse(yaml, Path.of("configuration")));
    }

    /**
     * Logs the run, for {@code dualctl replay}, {@code report} and the rest. Chronicle Queue needs these JVM flags:
     * {@code --add-opens=java.base/java.lang.reflect=ALL-UNNAMED --add-opens=java.base/sun.nio.ch=ALL-UNNAMED
     * --add-exports=java.base/jdk.internal.ref=ALL-UNNAMED}.
     *
     * @param folder must be missing or empty when the run begins, or the commands fail with an {@link
     *     IllegalArgumentException}
     * @return a copy that logs
     */
    public AdaptiveController loggingTo(Path folder) {
        return new AdaptiveController(config, Optional.of(folder), false);
    }

    /**
     * Logs as {@link #loggingTo} does, but continues a log that is already there, with all that its run had learnt.
     *
     * @param folder if it holds a log, the configuration must be as it was logged, apart from the times, the log's limit and what {@link ControlRun#reconfigure} may change, or the
     *     commands fail with an {@link IllegalArgumentException}
     * @return a copy that resumes
     */
    public AdaptiveController resumingFrom(Path folder) {
        return new AdaptiveController(config, Optional.of(folder), true);
    }

    /** {@return one run, with its events and its snapshots} */
    public ControlRun newRun() {
        return new ControlRun(() -> new EmbeddedRun(config, log, resuming));
    }

    ControllerFile config() {
        return config;
    }

    @Override
    public Flux<Command> apply(Flux<Measurement> measurements) {
        return Flux.defer(() -> newRun().apply(measurements));
    }
}
