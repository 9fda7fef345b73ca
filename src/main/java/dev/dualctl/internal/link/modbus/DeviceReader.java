package dev.dualctl.internal.link.modbus;

import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Mode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/** Reads a device's registers into a sample, in as few requests as their places allow. */
final class DeviceReader {

    private final RegisterMap map;
    private final List<Integer> withSetpoint;

    /** The measured signals, and then the setpoints. */
    private final List<RegisterBlock> blocks;

    private final double[] values;
    private final FlagReader manualFlags;
    private final FlagReader offControlFlags;
    private final List<RegisterBlock> appliedBlocks;
    private OptionalLong manual = OptionalLong.empty();
    private boolean wasManual;

    DeviceReader(RegisterMap map) {
        this.map = map;
        withSetpoint = List.copyOf(map.setpoints().keySet());
        List<Register> all = new ArrayList<>(map.measured());
        withSetpoint.forEach(signal -> all.add(map.setpoints().get(signal)));
        blocks = RegisterBlock.covering(all);
        values = new double[all.size()];
        manualFlags = new FlagReader(map.manual());
        offControlFlags = new FlagReader(map.offControl());
        appliedBlocks = RegisterBlock.covering(map.applied().isEmpty() ? map.inputs() : map.applied());
    }

    /** A bit for each input in manual. It is unknown until the flags have answered, and whenever they have not. */
    OptionalLong manualInputs() {
        return manual;
    }

    /** It has a request of its own, since a sensor that has failed is just when an operator takes over. */
    CompletableFuture<Long> readMode(ModbusSession device) {
        return manualFlags
                .read(device)
                .whenComplete(
                        (inputs, failure) -> manual = failure == null ? OptionalLong.of(inputs) : OptionalLong.empty());
    }

    /** Fills a sample that has been reset. It gets an {@code applied} only if the inputs need not be what we wrote. */
    CompletableFuture<Void> read(ModbusSession device, Sample sample) {
        return readMode(device)
                .thenCompose(unused -> read(device, blocks, values))
                .thenCompose(unused -> offControlFlags.read(device))
                .thenCompose(offControl -> {
                    unpack(sample, offControl);
                    boolean isManual = sample.manual || sample.manualInputs != 0;
                    sample.hasApplied = isManual || wasManual || !map.applied().isEmpty();
                    return read(device, sample.hasApplied ? appliedBlocks : List.of(), sample.applied)
                            .thenRun(() -> wasManual = isManual);
                });
    }

    private void unpack(Sample sample, long offControl) {
        int next = sample.state.length;
        System.arraycopy(values, 0, sample.state, 0, next);
        sample.hasSetpoint = !withSetpoint.isEmpty() || !map.offControl().isEmpty();
        Arrays.setAll(sample.setpoint, i -> map.fixedSetpoint().get(i, 0));
        for (int signal : withSetpoint) {
            sample.setpoint[signal] = values[next++];
        }
        Arrays.setAll(sample.setpoint, i -> Mode.has(offControl, i) ? Double.NaN : sample.setpoint[i]);
        sample.setManual(manual.orElse(0));
    }

    static CompletableFuture<Void> read(ModbusSession device, List<RegisterBlock> blocks, double[] into) {
        CompletableFuture<Void> read = CompletableFuture.completedFuture(null);
        for (RegisterBlock block : blocks) {
            read = read.thenCompose(unused -> device.read(block)).thenAccept(bytes -> block.decode(bytes, into));
        }
        return read;
    }
}
