package dev.dualctl.internal.link.modbus;

import static dev.dualctl.internal.alarm.Notice.Level.ALARM;
import static dev.dualctl.internal.alarm.Notice.Level.INFO;

import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.NetworkErrors;
import dev.dualctl.internal.settings.Mode;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Writes a device's inputs and its heartbeat, with the function that it has, and tells when that fails or works again. */
final class DeviceWriter {
    private final ModbusSettings settings;
    private final Link.Events events;

    private final List<RegisterBlock> heartbeat;
    private boolean wordByWord;

    /** Whether a write has shown which function the device has. */
    private boolean settled;

    private int beats;
    private String lastFailure = "";

    /** What the device holds; null while a write is under way or after one failed. */
    private double @Nullable [] held;

    DeviceWriter(ModbusSettings settings, Link.Events events) {
        this.settings = settings;
        this.events = events;

        heartbeat = RegisterBlock.covering(settings.map().heartbeat().stream().toList());
        wordByWord = settings.writeFunction().equals(OptionalInt.of(ModbusSettings.WRITE_SINGLE));
    }

    /** The last input that the device confirmed, after rounding, if it is sure to hold that. */
    double @Nullable [] held() {
        return held;
    }

    /** The device's inputs are, or may be, no longer those that it confirmed. */
    void forget() {
        held = null;
    }

    /**
     * Every block is tried, so that one bad register does not keep the others from their safe values.
     *
     * @param spared a bit for each input that is left alone
     */
    CompletableFuture<Void> write(ModbusSession device, double[] input, long spared) {
        held = null;
        List<RegisterBlock> inputs = RegisterBlock.covering(settings.map().inputs(), j -> !Mode.has(spared, j));
        double[] rounded = new double[input.length];
        inputs.forEach(block -> block.decode(block.encode(input), rounded));
        return write(device, inputs, input.clone()).thenRun(() -> held = spared == 0 ? rounded : null);
    }

    /** Writes the next count, from 1 to 32,767 and round again, if the device has a heartbeat. */
    CompletableFuture<Void> beat(ModbusSession device) {
        beats = beats % Short.MAX_VALUE + 1;
        return write(device, heartbeat, new double[] {beats});
    }

    /** Tells of a period's writes, unless they went as those before. */
    void report(CompletableFuture<Void> writes) {
        var unused = writes.whenComplete((done, failure) -> {
            String cause = failure == null ? "" : NetworkErrors.describe(failure);
            if (failure != null && !cause.equals(lastFailure)) {
                events.report(ALARM, Link.Events.WRITE_FAILED, cause);
            } else if (failure == null && !lastFailure.isEmpty()) {
                events.report(INFO, Link.Events.WRITING, "the device accepts writes again");
            }
            lastFailure = cause;
        });
    }

    private CompletableFuture<Void> write(ModbusSession device, List<RegisterBlock> blocks, double[] values) {
        boolean tried = wordByWord;
        return attempt(device, blocks, values, tried).exceptionallyCompose(failure -> {
            if (!mayLackFunction(failure)) {
                return CompletableFuture.failedFuture(failure);
            }
            // A device may hang up on a function that it lacks, and then the next connection begins with the other.
            wordByWord = device.isOpen() ? tried : !tried;
            return attempt(device, blocks, values, !tried)
                    .exceptionallyCompose(second -> CompletableFuture.failedFuture(
                            ModbusSession.isIllegalFunction(failure) ? second : failure));
        });
    }

    /** Not every device names what it lacks. Where function 6 tears no input, it is worth a try after any failure. */
    private boolean mayLackFunction(Throwable failure) {
        return settings.writeFunction().isEmpty()
                && (ModbusSession.isIllegalFunction(failure)
                        || (!settled && settings.tearing().isEmpty()));
    }

    private CompletableFuture<Void> attempt(
            ModbusSession device, List<RegisterBlock> blocks, double[] values, boolean single) {
        if (blocks.isEmpty()) {
            return CompletableFuture.completedFuture(null);
        }
        return CompletableFuture.allOf(blocks.stream()
                        .map(block -> single
                                ? device.writeWordByWord(block, block.encode(values))
                                : device.writeAtOnce(block, block.encode(values)))
                        .toArray(CompletableFuture<?>[]::new))
                .thenRun(() -> settle(single));
    }

    private void settle(boolean single) {
        if (single && !(settled && wordByWord) && settings.writeFunction().isEmpty()) {
            events.report(
                    INFO, "function-6", "the device does not take function 16, so inputs are written with function 6");
            settings.tearing().ifPresent(risk -> events.report(ALARM, ModbusLink.RISK, risk));
        }
        wordByWord = single;
        settled = true;
    }
}
