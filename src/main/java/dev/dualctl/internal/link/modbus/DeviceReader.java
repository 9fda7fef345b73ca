package dev.dualctl.internal.link.modbus;

import dev.dualctl.internal.sense.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Reads a device's registers into a sample, in as few requests as their places allow. */
final class DeviceReader {
    private final RegisterMap map;
    private final List<Integer> withSetpoint;

    /** The measured signals, the setpoints and the mode. */
    private final List<RegisterBlock> blocks;

    private final double[] values;
    private final List<RegisterBlock> appliedBlocks;
    private boolean wasManual;

    DeviceReader(RegisterMap map) {
        this.map = map;
        withSetpoint = List.copyOf(map.setpoints().keySet());
        List<Register> all = new ArrayList<>(map.measured());
        withSetpoint.forEach(signal -> all.add(map.setpoints().get(signal)));
        map.manual().ifPresent(flag -> all.add(flag.register()));
        blocks = RegisterBlock.covering(all);
        values = new double[all.size()];
        appliedBlocks = RegisterBlock.covering(map.applied().isEmpty() ? map.inputs() : map.applied());
    }

    /** Fills a sample that has been reset. It gets an {@code applied} only if the inputs need not be what we wrote. */
    CompletableFuture<Void> read(ModbusSession device, Sample sample) {
        return read(device, blocks, values).thenCompose(unused -> {
            unpack(sample);
            sample.hasApplied = sample.manual || wasManual || !map.applied().isEmpty();
            return read(device, sample.hasApplied ? appliedBlocks : List.of(), sample.applied)
                    .thenRun(() -> wasManual = sample.manual);
        });
    }

    private void unpack(Sample sample) {
        int next = sample.state.length;
        System.arraycopy(values, 0, sample.state, 0, next);
        sample.hasSetpoint = !withSetpoint.isEmpty();
        Arrays.setAll(sample.setpoint, i -> map.fixedSetpoint().get(i, 0));
        for (int signal : withSetpoint) {
            sample.setpoint[signal] = values[next++];
        }
        sample.manual = map.manual().isPresent() && map.manual().get().meansManual(values[next]);
    }

    private static CompletableFuture<Void> read(ModbusSession device, List<RegisterBlock> blocks, double[] into) {
        CompletableFuture<Void> read = CompletableFuture.completedFuture(null);
        for (RegisterBlock block : blocks) {
            read = read.thenCompose(unused -> device.read(block)).thenAccept(bytes -> block.decode(bytes, into));
        }
        return read;
    }
}
