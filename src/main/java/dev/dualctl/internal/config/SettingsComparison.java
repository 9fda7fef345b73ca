package dev.dualctl.internal.config;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.SettingsBuilder;
import dev.dualctl.internal.settings.SettingsChange;
import dev.dualctl.internal.settings.Strategy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares two configurations by what the controller computes from them, whatever their spelling or their link. */
public final class SettingsComparison {
    /** The keys that may change while a run keeps what it has learnt. */
    private static final List<String> FREE =
            List.of("cost", "limits", "setpoint", "recipe", "horizon", "forgetting", "valid", "maxMissing");

    /** Those that may change between {@code dual} and a plant test. */
    private static final List<String> TEST = List.of("strategy", "identify");

    /** A longer value is not quoted. */
    private static final int MAX_QUOTED = 60;

    private SettingsComparison() {}

    /**
     * What takes a run from the settings in force to those of a file; nothing if they are the same.
     *
     * @throws BadInputException if what has been learnt would not suit the file
     */
    public static Optional<SettingsChange> change(Settings before, ControllerFile file) {
        Settings after = begunAs(before, file.settings());
        if (before.history() != after.history()
                && before.moveWeights().isZero() != after.moveWeights().isZero()) {
            throw new BadInputException(
                    "with states, cost.moveTolerance can be changed but not added or removed, since it changes the model's shape. "
                            + wayForward());
        }
        List<String> keys = differingKeys(before, after);
        keys.stream()
                .filter(key ->
                        !FREE.contains(key) && !(TEST.contains(key) && isTestOrDual(before) && isTestOrDual(after)))
                .findFirst()
                .ifPresent(key -> {
                    throw new BadInputException(key + " is not as it was logged, and only " + String.join(", ", FREE)
                            + " may change, and strategy between dual and a plant test. " + wayForward());
                });
        if (keys.isEmpty()) {
            return Optional.empty();
        }
        String configuration = file.resolvedWith(after);
        List<String> differences = new ArrayList<>();
        describe("", SettingsFields.of(before), SettingsFields.of(after), differences);
        return Optional.of(new SettingsChange(ControllerFile.settingsOf(configuration), configuration, differences));
    }

    /** The same for the settings at the end of a log. {@code source} is what the file is called in a refusal. */
    public static Optional<SettingsChange> forResuming(Path log, ControllerFile file, String source) {
        Settings logged;
        try (LogReader end = LogRange.whole(log).readFromLastCheckpoint()) {
            end.forEach(entry -> {});
            logged = ControllerFile.settingsOf(end.configuration());
        }
        try {
            return change(logged, file);
        } catch (BadInputException e) {
            throw new BadInputException("cannot resume " + log + " with " + source + ": " + e.getMessage(), e);
        }
    }

    /** The first key in which they differ. */
    public static Optional<String> firstKey(Settings before, Settings after) {
        return differingKeys(before, after).stream().findFirst();
    }

    private static boolean isTestOrDual(Settings settings) {
        return settings.strategy() instanceof Strategy.Dual || settings.strategy() instanceof Strategy.PlantTest;
    }

    private static String wayForward() {
        return "Put it back, or begin a new log; dualctl fit on this one gives a model for its prior";
    }

    /** The start's probe and a prior's information follow the cost by default. They only say how a run begins, so they stay as they were. */
    private static Settings begunAs(Settings before, Settings given) {
        SettingsBuilder next = given.toBuilder();
        // A run that was logged with no history goes on without one, although a file that names none now lets it grow.
        next.lags(before.lags() == 0 && !given.outputs() ? 0 : given.lags());

        before.start()
                .ifPresent(old -> given.start()
                        .ifPresent(now -> next.start(new Settings.Start(now.gain(), now.steps(), old.probe()))));
        before.prior()
                .ifPresent(old -> given.prior()
                        .ifPresent(now -> next.prior(
                                new Settings.Prior(now.system(), now.offset(), old.information(), now.structure()))));
        return next.build();
    }

    private static List<String> differingKeys(Settings before, Settings after) {
        Map<String, Object> was = SettingsFields.of(before);
        Map<String, Object> is = SettingsFields.of(after);
        return Stream.concat(
                        before.realTime() == after.realTime() ? Stream.empty() : Stream.of("timing.period"),
                        Stream.concat(was.keySet().stream(), is.keySet().stream())
                                .distinct()
                                .filter(key -> !text(was.get(key)).equals(text(is.get(key)))))
                .toList();
    }

    private static void describe(String key, @Nullable Object was, @Nullable Object is, List<String> differences) {
        if (was instanceof Map<?, ?> old && is instanceof Map<?, ?> now) {
            Stream.concat(old.keySet().stream(), now.keySet().stream())
                    .distinct()
                    .forEach(part -> describe(
                            key.isEmpty() ? part.toString() : key + "." + part,
                            old.get(part),
                            now.get(part),
                            differences));
        } else if (!text(was).equals(text(is))) {
            String values = " from " + brief(was) + " to " + brief(is);
            differences.add(values.length() > MAX_QUOTED ? key : key + values);
        }
    }

    private static String text(@Nullable Object value) {
        return value == null ? "none" : YamlText.flow(value);
    }

    private static String brief(@Nullable Object value) {
        Object shown =
                value instanceof double[] numbers ? Matrix.column(numbers).transpose() : value;
        if (shown instanceof Matrix matrix) {
            return matrix.rows() * matrix.columns() == 1 ? Numbers.brief(matrix.get(0, 0)) : matrix.toString();
        }
        return text(shown);
    }
}
