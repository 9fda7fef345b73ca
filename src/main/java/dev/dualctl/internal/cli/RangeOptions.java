package dev.dualctl.internal.cli;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.config.TimingSection;
import dev.dualctl.internal.log.LogRange;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.log.Moment;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a part of a log. */
final class RangeOptions {
    @Option(
            names = "--from",
            paramLabel = "WHEN",
            description =
                    "The first step of a log to use: its number, a time from the start such as 90min, or a date and"
                            + " time such as 2026-12-20T14:00, in UTC unless it has an offset.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "WHEN", description = "The last step to use, given in the same way.")
    private @Nullable String to;

    boolean isGiven() {
        return from != null || to != null;
    }

    /** Refuses a range that has no step. */
    LogRange of(Path log) {
        LogRange range = new LogRange(
                log,
                Optional.ofNullable(from).map(text -> moment("--from", text)),
                Optional.ofNullable(to).map(text -> moment("--to", text)));
        if (isGiven() && range.firstStep().isEmpty()) {
            throw new BadInputException(log + " has no step" + (from == null ? "" : " from " + from)
                    + (to == null ? "" : " up to " + to) + extent(log));
        }
        return range;
    }

    private static Moment moment(String option, String text) {
        try {
            if (text.matches("\\d{1,18}")) {
                return Moment.step(Long.parseLong(text));
            }
            if (text.matches("0+(\\.0*)? *(ms|s|min|h|d)")) {
                return Moment.after(Duration.ZERO);
            }
            return text.matches("\\d{4}-\\d\\d-.*")
                    ? Moment.at(instant(text.replaceFirst(" ", "T"), option.equals("--to")))
                    : Moment.after(TimingSection.ofOption(option, text));
        } catch (BadInputException | DateTimeParseException e) {
            throw new BadInputException(
                    option + ": expected a step such as 5000, a time such as 90min, or a date such as"
                            + " 2026-12-20T14:00, found \"" + text + '"',
                    e);
        }
    }

    /** A date alone stands for the whole day. */
    private static Instant instant(String text, boolean last) {
        if (!text.contains("T")) {
            Instant midnight =
                    LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
            return last ? midnight.plus(Duration.ofDays(1).minusMillis(1)) : midnight;
        }
        return text.matches(".*T.*[-+Z].*")
                ? OffsetDateTime.parse(text).toInstant()
                : LocalDateTime.parse(text).toInstant(ZoneOffset.UTC);
    }

    private static String extent(Path log) {
        LogRange whole = LogRange.whole(log);
        try (LogReader end = whole.readFromLastCheckpoint()) {
            end.forEach(entry -> {});
            return whole.firstStep()
                    .map(first -> "; it has steps " + first.action.step + " to " + (end.steps() - 1) + ", from "
                            + Numbers.brief(first.nanos / 1e9) + "s to "
                            + Numbers.brief(end.age().toNanos() / 1e9)
                            + "s after its start at " + end.header().started().truncatedTo(ChronoUnit.SECONDS))
                    .orElse("");
        }
    }
}
