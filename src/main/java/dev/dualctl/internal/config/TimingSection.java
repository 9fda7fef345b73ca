package dev.dualctl.internal.config;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.runtime.Timing;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** The {@code timing} key of a controller file. */
public final class TimingSection {
    private TimingSection() {}

    /** A time on the command line, spelt as in a file. */
    public static Duration ofOption(String option, String text) {
        try {
            return Yaml.parse(text, Path.of(option)).duration();
        } catch (BadInputException e) {
            throw new BadInputException(
                    option + ": expected a time with its unit, such as 1ms or 0.5s, found \"" + text + '"', e);
        }
    }

    static Timing read(Value value) {
        Section timing = value.section("period", "watchdog", "designLimit");
        Timing usual =
                timing.find("period").map(Value::duration).map(Timing::realTime).orElse(Timing.LOCK_STEP);
        Optional<Duration> watchdog = timing.find("watchdog").map(v -> watchdog(v, usual));
        return new Timing(
                usual.period(),
                watchdog.or(usual::watchdog),
                timing.find("designLimit").map(Value::duration).orElse(usual.designLimit()));
    }

    private static Duration watchdog(Value value, Timing timing) {
        if (value.duration().compareTo(timing.period().orElse(Duration.ZERO)) <= 0) {
            throw value.expected("a time longer than the period");
        }
        return value.duration();
    }
}
