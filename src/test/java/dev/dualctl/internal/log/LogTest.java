package dev.dualctl.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.dualctl.internal.actuate.LinearLaw;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.update.Design;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptTailer;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogTest {
    static final Entry.Header HEADER = new Entry.Header(
            "0.1.0", Instant.parse("2026-01-02T03:04:05.678Z"), 7, List.of("θ", "ω"), List.of("u"), "states: 2\n");

    @TempDir
    Path log;

    @Test
    void everyKindOfEntryComesBackAsItWasWritten() {
        Histogram latency = new Histogram(1_000_000, 2);
        latency.recordValue(12_345);
        List<Entry> entries = List.of(
                designed(3),
                designed(5_000),
                new Entry.Noticed(new Notice(4, Notice.Level.ALARM, "watchdog", "silent for 5 µs")),
                new Entry.Timing(9, latency, new Histogram(1_000_000, 2), 2),
                new Entry.Gap(10, 8, "the disk is full", designed(2).design().law()),
                new Entry.End(17, 0.1, "horizon"));
        write(entries);

        try (LogReader reader = LogReader.open(log)) {
            List<Entry> read = new ArrayList<>();
            reader.forEach(read::add);
            assertThat(reader.header()).isEqualTo(HEADER);
            assertThat(read).isEqualTo(entries);
            assertThat(reader.ended()).isTrue();
            assertThat(reader.damage()).isEmpty();
        }
    }

    @Test
    void aStepKeepsEveryFieldAndEveryBit() {
        Entry.Step full = step(5);
        full.sample.hasApplied = full.sample.hasSetpoint = full.sample.interrupted = full.sample.reconnected = true;
        full.action.consecutive = full.action.guidance.quiet = full.superseded = true;
        full.sample.applied[0] = Double.MIN_VALUE;
        full.sample.setpoint[1] = full.action.setpoint[1] = 50;
        full.action.probe[0] = -0.0;
        full.action.error = "superseded";
        Entry.Step undecoded = new Entry.Step(2, 1);
        undecoded.sample.error = undecoded.action.error = "not JSON";
        List<Entry> steps = List.of(full, undecoded, step(6));
        write(steps);

        try (LogReader reader = LogReader.open(log)) {
            steps.forEach(step -> assertThat(reader.next())
                    .usingRecursiveComparison()
                    .withEqualsForType((a, b) -> Double.compare(a, b) == 0, Double.class)
                    .isEqualTo(step));
            assertThat(reader.next()).isNull();
            assertThat(reader.ended()).isFalse();
        }
    }

    @Test
    void chroniclesOwnTailerReadsTheLog() {
        write(steps(0, 3_000));
        List<Integer> numbers = new ArrayList<>();
        try (ChronicleQueue queue =
                        ChronicleQueue.singleBuilder(log).readOnly(true).build();
                ExcerptTailer tailer = queue.createTailer()) {
            for (Bytes<?> bytes = Bytes.allocateElasticOnHeap(); tailer.readBytes(bytes); bytes.clear()) {
                numbers.add(bytes.readInt(Piece.NUMBER));
            }
        }
        assertThat(numbers).isEqualTo(IntStream.rangeClosed(0, 3_000).boxed().toList());
    }

    @Test
    void aFlippedBitAnywhereEitherHarmsNothingOrIsNamedAfterTheGoodRecords() throws IOException {
        List<Entry> entries = new ArrayList<>(steps(0, 300));
        entries.add(new Entry.End(300, 1, "horizon"));
        write(entries);
        Path file = LogFiles.allFiles(log).get(0);
        byte[] good = Files.readAllBytes(file);
        int[] used = IntStream.range(0, good.length).filter(i -> good[i] != 0).toArray();
        Noise noise = new Noise(1, Noise.Stream.SCENARIO);
        int named = 0;
        for (int trial = 0; trial < 1_000; trial++) {
            byte[] bad = good.clone();
            bad[used[(int) (noise.uniform() * used.length)] + trial % 4] ^= (byte) (1 << (int) (8 * noise.uniform()));
            Files.write(file, bad);
            try {
                Reading reading = read();
                if (reading.steps < 300) {
                    assertThat(reading.damage.orElseThrow()).startsWith("record " + (reading.steps + 1) + " is bad");
                    named++;
                }
            } catch (BadInputException e) {
                assertThat(e).hasMessageContaining("record 0 is bad");
            }
        }
        assertThat(named).isGreaterThan(850);
    }

    @Test
    void aTruncatedOrPartlyWipedLogYieldsItsGoodRecords() throws IOException {
        write(steps(0, 300));
        Path file = LogFiles.allFiles(log).get(0);
        byte[] good = Files.readAllBytes(file);
        int end =
                IntStream.range(0, good.length).filter(i -> good[i] != 0).max().orElseThrow();
        for (int cut = end - 10_000; cut < end - 9_900; cut++) {
            Files.write(file, Arrays.copyOf(good, cut));
            Reading truncated = read();
            assertThat(truncated.steps).isBetween(100L, 200L);
            assertThat(truncated.damage.orElseThrow()).contains("record " + (truncated.steps + 1), "cut short");

            byte[] wiped = good.clone();
            Arrays.fill(wiped, cut, cut + 4096, (byte) 0);
            Files.write(file, wiped);
            assertThat(read().damage).isPresent();
        }
    }

    @Test
    void aDamagedLogIsResumedFromItsLastGoodRecordAndItsBytesStay() throws IOException {
        write(steps(0, 300));
        Path file = LogFiles.allFiles(log).get(0);
        byte[] cut = Arrays.copyOf(Files.readAllBytes(file), 75_000);
        Files.write(file, cut);
        long kept = read().steps;

        try (LogFolder folder = LogFolder.reopen(log, LogLimit.NONE);
                LogReader reader = LogReader.open(log)) {
            reader.forEach(entry -> {});
            try (Sink sink = folder.resume(reader, checkpoint(kept, Instant.now()))) {
                steps(kept, 400).forEach(sink::offer);
            }
        }
        assertThat(kept).isBetween(1L, 299L);
        assertThat(read()).isEqualTo(new Reading(400, Optional.empty()));
        assertThat(file).hasBinaryContent(cut);
    }

    @Test
    void aFullDiskRefusesEntriesUntilThereIsRoomAgain() {
        AtomicLong free = new AtomicLong(Long.MAX_VALUE);
        long kept = 0;
        try (LogWriter writer =
                LogWriter.begin(log, HEADER, LogLimit.NONE, new Host(free::get, InstantSource.system()))) {
            free.set(LogWriter.FREE_SPACE_FLOOR - 1);
            while (kept < 10_000 && writer.offer(step(kept))) {
                kept++;
            }
            assertThat(writer.trouble()).isEqualTo("the disk is full");
            free.set(Long.MAX_VALUE);
            assertThat(writer.offer(step(kept))).isTrue();
        }
        assertThat(read()).isEqualTo(new Reading(kept + 1, Optional.empty()));
    }

    @Test
    void anExistingLogASecondWriterAndAForeignFolderAreRefused() throws IOException {
        try (LogFolder first = LogFolder.create(log)) {
            first.begin(HEADER).close();
            assertThatThrownBy(() -> LogFolder.create(log)).hasMessageContaining("in use");
            assertThatThrownBy(() -> LogFolder.reopen(log, LogLimit.NONE)).hasMessageContaining("in use");
        }
        assertThatThrownBy(() -> LogFolder.create(log)).hasMessageContaining("already holds a log");
        Path notes = Files.createDirectory(log.resolve("notes"));
        Files.writeString(notes.resolve("todo.txt"), "");
        assertThatThrownBy(() -> LogFolder.create(notes)).hasMessageContaining("not empty");
        assertThatThrownBy(() -> LogReader.open(notes)).hasMessageContaining("holds no log");
        assertThatThrownBy(() -> LogReader.open(log.resolve("absent"))).hasMessageContaining("no such log");
        assertThat(notes.toFile().list()).containsExactly("todo.txt");
        assertThat(log.resolve("absent")).doesNotExist();
    }

    @Test
    void aRunThatWasKilledBeforeItsFirstRecordIsNotInTheWay() throws IOException {
        Files.writeString(log.resolve("writer.lock"), "");
        Files.writeString(log.resolve("metadata.cq4t"), "half written");
        write(steps(0, 3));
        assertThat(read().steps).isEqualTo(3);
    }

    @Test
    void aLaterFormatIsRefusedByName() {
        ByteBuffer record = new EntryEncoder().encode(HEADER).putInt(1, 4);
        assertThatThrownBy(() -> new EntryDecoder().decode(record))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("format 4");
    }

    @Property(tries = 2_000, seed = "1")
    void arbitraryBytesDecodeOrThrowWithoutExhaustingMemory(@ForAll("kinds") byte kind, @ForAll byte[] bytes) {
        EntryDecoder decoder = new EntryDecoder();
        decoder.decode(new EntryEncoder().encode(HEADER));
        ByteBuffer record = ByteBuffer.allocate(1 + bytes.length).order(ByteOrder.LITTLE_ENDIAN);
        Throwable thrown =
                catchThrowable(() -> decoder.decode(record.put(kind).put(bytes).flip()));
        assertThat(thrown instanceof Error).isFalse();
    }

    @Provide
    Arbitrary<Byte> kinds() {
        return Arbitraries.of(
                Format.STEP,
                Format.DESIGN,
                Format.NOTICE,
                Format.TIMING,
                Format.GAP,
                Format.RESUMED,
                Format.END,
                Format.CHECKPOINT);
    }

    private record Reading(long steps, Optional<String> damage) {}

    /** Also asserts that the steps are those written, in order. */
    private Reading read() {
        try (LogReader reader = LogReader.open(log)) {
            long steps = 0;
            for (Entry entry = reader.next(); entry != null; entry = reader.next()) {
                if (entry instanceof Entry.Step step) {
                    assertThat(step.sample.state[0] == 0.1 * steps++).isTrue();
                }
            }
            return new Reading(steps, reader.damage());
        }
    }

    private void write(List<Entry> entries) {
        try (LogFolder folder = LogFolder.create(log);
                Sink sink = folder.begin(HEADER)) {
            entries.forEach(
                    entry -> assertThat(sink.offer(entry)).as(sink.trouble()).isTrue());
        }
    }

    private static List<Entry> steps(long from, long to) {
        return LongStream.range(from, to).<Entry>mapToObj(LogTest::step).toList();
    }

    static Entry.Checkpoint checkpoint(long steps, Instant at) {
        return new Entry.Checkpoint(
                steps, 0, 0, 1_000 * steps, 0, at, Optional.empty(), Optional.empty(), Optional::empty);
    }

    static Entry.Step step(long t) {
        Entry.Step step = new Entry.Step(2, 1);
        step.sample.t = step.action.step = t;
        step.nanos = 1_000 * t;
        step.sample.state[0] = 0.1 * t;
        step.action.input[0] = step.action.cost = 1 / (t + 3.0);
        return step;
    }

    private static Entry.Designed designed(int runs) {
        Policy policy = new Policy(IntStream.range(0, runs)
                .mapToObj(k -> new Policy.Segment(k + 1, Matrix.of(1, 2, (i, j) -> k + j), Matrix.diagonal(0.1)))
                .toList());
        Design design = new Design(
                2,
                Design.Cause.TRIGGER,
                Design.Outcome.PLANNED,
                Optional.of(new Estimate(Matrix.zeros(2, 3), Matrix.identity(3), Matrix.identity(2), 2, true)),
                Optional.of(new LinearLaw(2, policy, Matrix.zeros(3, 3), Matrix.zeros(1, 0))),
                0.01,
                4,
                "");
        return new Entry.Designed(design, 3);
    }
}
