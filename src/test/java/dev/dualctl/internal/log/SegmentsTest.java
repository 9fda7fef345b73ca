package dev.dualctl.internal.log;

import static dev.dualctl.internal.log.LogTest.HEADER;
import static dev.dualctl.internal.log.LogTest.checkpoint;
import static dev.dualctl.internal.log.LogTest.step;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs of many segments: clocks, limits, ranges and what a crash leaves. A step of these logs takes a microsecond. */
class SegmentsTest {
    private static final LogLimit SMALL = new LogLimit(OptionalLong.of(3_000_000), Optional.empty());

    @TempDir
    Path log;

    private Instant calendar = Instant.parse("2026-01-02T23:59:59Z");
    private long freeSpace = Long.MAX_VALUE;
    private final Host host = new Host(() -> freeSpace, () -> calendar);
    private long steps;

    @Test
    void aCalendarThatStepsEitherWayLosesNothing() {
        try (LogWriter writer = begin(LogLimit.NONE)) {
            for (String time : List.of(
                    "2026-01-03T00:00:01Z", "2026-01-02T10:00:00Z", "1970-01-01T00:00:09Z", "2026-01-03T08:00:00Z")) {
                write(writer, 100);
                calendar = Instant.parse(time);
            }
            write(writer, 100);
        }
        assertThat(LogFiles.allFiles(log))
                .extracting(file -> LogFiles.name(file).substring(0, 8))
                .containsExactly("20260102", "20260103", "20260102", "19700101", "20260103");
        assertThat(read(LogRange.whole(log))).isEqualTo(new Reading(0, 500, 0, Optional.empty()));
    }

    @Test
    void everySuffixOfTheFilesIsALog() throws IOException {
        days(4);
        List<Path> files = LogFiles.allFiles(log);
        for (int day = 1; day < 4; day++) {
            Files.delete(files.get(day - 1));
            assertThat(read(LogRange.whole(log)))
                    .isEqualTo(new Reading(100 * day + 1, 399 - 100 * day, 0, Optional.empty()));
        }
    }

    @Test
    void aMissingOrDamagedSegmentIsNamedAndTheLaterOnesAreStillRead() throws IOException {
        days(4);
        Path second = LogFiles.allFiles(log).get(1);
        Files.write(second, Arrays.copyOf(Files.readAllBytes(second), 70_000));
        Reading cut = read(LogRange.whole(log));
        assertThat(cut.damage.orElseThrow()).contains("segment-00000001", "cut short");
        assertThat(cut.lost).isBetween(1L, 99L).isEqualTo(400 - cut.steps);

        Files.delete(second);
        Reading missing = read(LogRange.whole(log));
        assertThat(missing.damage.orElseThrow()).contains("it is missing");
        assertThat(missing.lost).isEqualTo(100);
    }

    @Test
    void aLimitOnTheSizeHoldsAtEveryMomentAndAcrossAResumption() {
        for (int part = 0; part < 2; part++) {
            try (LogWriter writer = part == 0 ? begin(SMALL) : resume(SMALL)) {
                for (int batch = 0; batch < 200; batch++) {
                    write(writer, 250);
                    assertThat(LogFiles.segments(log).stream()
                                    .mapToLong(LogFiles::bytes)
                                    .sum())
                            .isLessThanOrEqualTo(3_000_000);
                }
            }
        }
        Reading left = read(LogRange.whole(log));
        assertThat(left.first + left.steps).isEqualTo(100_000);
        assertThat(left.steps).isBetween(10_000L, 30_000L);
        assertThat(left.damage).isEmpty();
    }

    @Test
    void aLimitOnTheAgeKeepsThatMuchAndLittleMoreWhateverTheCalendarDoes() {
        try (LogWriter writer = begin(new LogLimit(OptionalLong.empty(), Optional.of(Duration.ofMillis(8))))) {
            write(writer, 19_000);
            calendar = calendar.plus(Duration.ofDays(4_000));
            write(writer, 1_000);
        }
        assertThat(read(LogRange.whole(log)).steps).isBetween(8_000L, 10_500L);
    }

    @Test
    void aRangeHasExactlyItsStepsAndReadsNoOtherSegment() throws IOException {
        Instant start = calendar;
        days(6);
        Files.write(LogFiles.allFiles(log).get(0), new byte[] {1, 2, 3});
        Reading expected = new Reading(250, 101, 0, Optional.empty());
        assertThat(read(range(Moment.step(250), Moment.step(350)))).isEqualTo(expected);
        assertThat(read(range(Moment.after(Duration.ofNanos(250_000)), Moment.after(Duration.ofNanos(350_000)))))
                .isEqualTo(expected);
        assertThat(read(range(
                        Moment.at(start.plus(Duration.ofHours(36))), Moment.at(start.plus(Duration.ofHours(84))))))
                .isEqualTo(new Reading(201, 200, 0, Optional.empty()));
    }

    @Test
    void resumingReadsOnlyWhatFollowsTheLastCheckpoint() {
        try (LogWriter writer = begin(LogLimit.NONE)) {
            write(writer, 50_000);
        }
        try (LogReader reader = LogRange.whole(log).readFromLastCheckpoint()) {
            assertThat(((Entry.Checkpoint) reader.next()).steps()).isBetween(35_000L, 50_000L);
            reader.forEach(entry -> {});
            assertThat(reader.steps()).isEqualTo(50_000);
            assertThat(reader.damage()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 196_608})
    void aLastSegmentThatNeverReachedTheDiskIsPassedOver(int zeros) throws IOException {
        days(3);
        Files.write(LogFiles.allFiles(log).get(2), new byte[zeros]);
        steps = 201;
        try (LogWriter writer = resume(LogLimit.NONE)) {
            write(writer, 50);
        }
        assertThat(read(LogRange.whole(log))).isEqualTo(new Reading(0, 251, 0, Optional.empty()));
    }

    @Test
    void aResumedLogWaitsForRoomOnTheDisk() {
        days(1);
        freeSpace = 0;
        try (LogWriter writer = resume(LogLimit.NONE)) {
            assertThat(writer.offer(step(steps))).isFalse();
            assertThat(writer.trouble()).isEqualTo("the disk is full");
            freeSpace = Long.MAX_VALUE;
            write(writer, 50);
        }
        assertThat(read(LogRange.whole(log))).isEqualTo(new Reading(0, 150, 0, Optional.empty()));
    }

    @Test
    void anotherProgramsQueueIsNoFalseStart() throws IOException {
        Path file = Files.writeString(log.resolve("20260102F.cq4"), "someone else's records");
        assertThat(LogFolder.holdsAFalseStart(log)).isFalse();
        assertThatThrownBy(() -> LogFolder.create(log)).hasMessageContaining("already holds a log");
        assertThat(file).hasContent("someone else's records");
    }

    @Test
    void aWriterWhoseThreadIsInterruptedAtAnyMomentLosesNothing() {
        Thread writing = Thread.currentThread();
        AtomicBoolean done = new AtomicBoolean();
        CompletableFuture<Void> interrupts = CompletableFuture.runAsync(() -> {
            while (!done.get()) {
                writing.interrupt();
                LockSupport.parkNanos(20_000);
            }
        });
        try (LogWriter writer = begin(new LogLimit(OptionalLong.of(20_000_000), Optional.empty()))) {
            write(writer, 100_000);
        } finally {
            done.set(true);
            interrupts.join();
            Thread.interrupted();
        }
        assertThat(read(LogRange.whole(log))).isEqualTo(new Reading(0, 100_000, 0, Optional.empty()));
    }

    private record Reading(long first, long steps, long lost, Optional<String> damage) {}

    private LogRange range(Moment from, Moment to) {
        return new LogRange(log, Optional.of(from), Optional.of(to));
    }

    private static Reading read(LogRange range) {
        try (LogReader reader = range.read()) {
            List<Long> numbers = new ArrayList<>();
            reader.forEach(entry -> {
                if (entry instanceof Entry.Step step) {
                    numbers.add(step.action.step);
                }
            });
            assertThat(numbers.get(numbers.size() - 1) - numbers.get(0) + 1)
                    .isEqualTo(numbers.size() + reader.lostSteps());
            return new Reading(numbers.get(0), numbers.size(), reader.lostSteps(), reader.damage());
        }
    }

    /** A hundred steps a day. The first of a day is still in the segment of the day before. */
    private void days(int count) {
        try (LogWriter writer = begin(LogLimit.NONE)) {
            for (int day = 0; day < count; day++) {
                write(writer, 100);
                calendar = calendar.plus(Duration.ofDays(1));
            }
        }
    }

    private LogWriter begin(LogLimit limit) {
        return LogWriter.begin(log, HEADER, limit, host);
    }

    private LogWriter resume(LogLimit limit) {
        try (LogReader reader = LogRange.whole(log).readFromLastCheckpoint()) {
            reader.forEach(entry -> {});
            assertThat(reader.steps()).isEqualTo(steps);
            return LogWriter.resume(log, HEADER, limit, host, reader.records(), checkpoint(steps, calendar));
        }
    }

    private void write(LogWriter writer, int count) {
        for (int i = 0; i < count; i++) {
            if (!writer.offer(step(steps++))
                    || (writer.asksForCheckpoint() && !writer.offer(checkpoint(steps, calendar)))) {
                throw new AssertionError(writer.trouble());
            }
        }
    }
}
