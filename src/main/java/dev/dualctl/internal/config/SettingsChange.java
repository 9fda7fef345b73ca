package dev.dualctl.internal.config;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Compares two configurations by what the controller computes from them, whatever their spelling or their link. */
public final class SettingsChange {
    private SettingsChange() {}

    /**
     * The settings with which a log is continued. The link and the times may have changed, but not what the controller computes.
     *
     * @param source what the given settings are called in a refusal
     */
    public static Settings forResuming(Path log, Settings given, String source) {
        Settings logged = ControllerFile.settingsOfLog(log);
        // A run that was logged with no history goes on without one, although a file that names none now lets it grow.
        Settings now = logged.lags() == 0 && !given.outputs()
                ? given.toBuilder().lags(0).build()
                : given;
        firstKey(logged, now).ifPresent(key -> {
            throw new BadInputException(
                    "cannot resume " + log + ": " + key + " in " + source + " is not as it was logged");
        });
        return now;
    }

    /** The first key in which they differ. */
    public static Optional<String> firstKey(Settings before, Settings after) {
        if (before.realTime() != after.realTime()) {
            return Optional.of("timing.period");
        }
        Map<String, Object> was = SettingsFields.of(before);
        Map<String, Object> is = SettingsFields.of(after);
        return Stream.concat(was.keySet().stream(), is.keySet().stream())
                .filter(key -> !text(was, key).equals(text(is, key)))
                .findFirst();
    }

    private static String text(Map<String, Object> fields, String key) {
        return YamlText.of(Map.of(key, fields.getOrDefault(key, "")));
    }
}
