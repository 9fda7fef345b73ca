package dev.dualctl.internal.config;

import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.tcp.TcpSettings;
import dev.dualctl.internal.log.LogLimit;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.runtime.Timing;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A controller's configuration.
 *
 * @param resolved the same as text that names no file of matrices and spells out every setting; it parses to the same bits
 */
public record ControllerFile(Settings settings, Timing timing, Link.Opener link, LogLimit logLimit, String resolved) {
    private static final List<String> KEYS = List.of(
            "states",
            "outputs",
            "inputs",
            "disturbances",
            "cost",
            "horizon",
            "seed",
            "strategy",
            "naive",
            "identify",
            "noise",
            "start",
            "prior",
            "setpoint",
            "recipe",
            "wrap",
            "limits",
            "valid",
            "maxMissing",
            "history",
            "forgetting",
            "timing",
            "link",
            "log");

    private static final List<String> PROCESS_KEYS = List.of("timing", "link", "log");

    public static ControllerFile read(Path file) {
        return of(Yaml.read(file).section(KEYS));
    }

    /** Parses text as if it stood in {@code file}, which refusals name and other paths are relative to. */
    public static ControllerFile parse(String text, Path file) {
        return of(Yaml.parse(text, file).section(KEYS));
    }

    /** The settings in {@link #resolved} text. The link is not read, so its keys and certificates may be long gone. */
    public static Settings settingsOf(String resolved) {
        return ControllerKeys.settings(
                Yaml.parse(resolved, Path.of("logged configuration")).section(KEYS));
    }

    /** The sample time of a {@link #resolved} configuration. */
    public static Optional<Duration> periodOf(String resolved) {
        return Yaml.parse(resolved, Path.of("logged configuration"))
                .section(KEYS)
                .find("timing")
                .map(TimingSection::read)
                .flatMap(Timing::period);
    }

    public static Settings settingsOfLog(Path log) {
        try (LogReader reader = LogReader.open(log)) {
            return settingsOf(reader.header().configuration());
        }
    }

    private static ControllerFile of(Section file) {
        Settings settings = ControllerKeys.settings(file);

        return new ControllerFile(
                settings,
                file.find("timing").map(TimingSection::read).orElse(Timing.LOCK_STEP),
                file.find("link")
                        .map(link -> LinkSection.read(link, settings))
                        .orElse(new TcpSettings(
                                TcpSettings.DEFAULT.endpoint(),
                                TcpSettings.DEFAULT.wire().withDisturbances(settings.disturbances()))),
                file.find("log").map(ControllerFile::logLimit).orElse(LogLimit.NONE),
                text(settings, file));
    }

    /** {@link #resolved} with other settings, and the same link, times and limit on the log. */
    String resolvedWith(Settings other) {
        return text(other, resolvedSection());
    }

    /** The keys beside the settings in which it differs from another. A process reads those only when it starts. */
    public List<String> processKeysUnlike(ControllerFile other) {
        Section own = resolvedSection();
        Section others = other.resolvedSection();
        return PROCESS_KEYS.stream()
                .filter(key -> !own.find(key)
                        .map(YamlText::flow)
                        .equals(others.find(key).map(YamlText::flow)))
                .toList();
    }

    private Section resolvedSection() {
        return Yaml.parse(resolved, Path.of("configuration")).section(KEYS);
    }

    private static String text(Settings settings, Section file) {
        Map<String, Object> fields = SettingsFields.of(settings);
        PROCESS_KEYS.forEach(key -> file.find(key).ifPresent(value -> fields.put(key, value)));
        return YamlText.of(fields);
    }

    private static LogLimit logLimit(Value value) {
        Section log = value.section("maxSize", "maxAge");
        return new LogLimit(
                log.find("maxSize").stream()
                        .mapToLong(size -> size.size(LogLimit.MIN_BYTES))
                        .findAny(),
                log.find("maxAge").map(Value::duration));
    }
}
