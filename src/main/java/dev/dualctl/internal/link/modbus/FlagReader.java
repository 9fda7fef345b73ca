package dev.dualctl.internal.link.modbus;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Reads some mode flags. Those that are bits of one register share its request. */
final class FlagReader {
    private final List<RegisterMap.ModeFlag> flags;
    private final List<Register> registers;
    private final List<RegisterBlock> blocks;

    FlagReader(List<RegisterMap.ModeFlag> flags) {
        this.flags = flags;
        registers =
                flags.stream().map(RegisterMap.ModeFlag::register).distinct().toList();
        blocks = RegisterBlock.covering(registers);
    }

    /** Gives a bit for each signal whose flag is raised. */
    CompletableFuture<Long> read(ModbusSession device) {
        double[] values = new double[registers.size()];
        return DeviceReader.read(device, blocks, values)
                .thenApply(unused -> flags.stream()
                        .filter(flag -> flag.isRaised(values[registers.indexOf(flag.register())]))
                        .mapToLong(RegisterMap.ModeFlag::signals)
                        .reduce(0, (one, other) -> one | other));
    }
}
