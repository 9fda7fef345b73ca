package dev.dualctl.internal.link.modbus;

import dev.dualctl.internal.sense.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Reads a device's registers into a sample, in as few requests as their places allow. */
final class DeviceReader {
    /** Who may move the inputs. It is unknown until the mode's register has answered, and whenever it has not. */
    enum Mode {
        AUTOMATIC,
        MANUAL,
        UNKNOWN
    }

    private final RegisterMap map;
    private final List<Integer> withSetpoint;

    /** The measured signals, and then the setpoints. */
    private final List<RegisterBlock> blocks;

    private final double[] values;
    private final List<RegisterBlock> modeBlocks;
    private final List<RegisterBlock> appliedBlocks;
    private Mode mode = Mode.UNKNOWN;
    private boolean wasManual;

    DeviceReader(RegisterMap map) {
        this.map = map;
        withSetpoint = List.copyOf(map.setpoints().keySet());
        List<Register> all = new ArrayList<>(map.measured());
        withSetpoint.forEach(signal -> all.add(map.setpoints().get(signal)));
        blocks = RegisterBlock.covering(all);
        values = new double[all.size()];
        modeBlocks = RegisterBlock.covering(
                map.manual().map(RegisterMap.ModeFlag::register).stream().toList());
        appliedBlocks = RegisterBlock.covering(map.applied().isEmpty() ? map.inputs() : map.applied());
    }

    /** As of the last attempt to read it. */
    Mode mode() {
        return mode;
    }

    /** It has a request of its own, since a sensor that has failed is just when an operator takes over. */
    CompletableFuture<Void> readMode(ModbusSession device) {
        double[] flag = new double[1];
        return read(device, modeBlocks, flag).whenComplete((done, failure) -> {
            boolean manual = map.manual().isPresent() && map.manual().get().meansManual(flag[0]);
            mode = failure != null ? Mode.UNKNOWN : manual ? Mode.MANUAL : Mode.AUTOMATIC;
        });
    }

    /** Fills a sample that has been reset. It gets an {@code applied} only if the inputs need not be what we wrote. */
    CompletableFuture<Void> read(ModbusSession device, Sample sample) {
        return readMode(device)
                .thenCompose(unused -> read(device, blocks, values))
                .thenCompose(unused -> {
                    unpack(sample);
                    sample.hasApplied =
                            sample.manual || wasManual || !map.applied().isEmpty();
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
        sample.manual = mode == Mode.MANUAL;
    }

    private static CompletableFuture<Void> read(ModbusSession device, List<RegisterBlock> blocks, double[] into) {
        CompletableFuture<Void> read = CompletableFuture.completedFuture(null);
        for (RegisterBlock block : blocks) {
            read = read.thenCompose(unused -> device.read(block)).thenAccept(bytes -> block.decode(bytes, into));
        }
        return read;
    }
}
