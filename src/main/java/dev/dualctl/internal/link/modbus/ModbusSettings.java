package dev.dualctl.internal.link.modbus;

import dev.dualctl.internal.link.Endpoint;
import dev.dualctl.internal.link.Link;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * A link on which we are the Modbus TCP client of a device. It needs a period.
 *
 * @param timeout how long the device may take over one request
 * @param writeFunction 6 or 16; empty to find out which the device has
 */
public record ModbusSettings(Endpoint endpoint, int unit, Duration timeout, OptionalInt writeFunction, RegisterMap map)
        implements Link.Opener {
    static final int WRITE_SINGLE = 6;

    @Override
    public Link open(Link.Context context) {
        return new ModbusLink(this, context);
    }

    @Override
    public List<String> warnings() {
        return Stream.concat(endpoint.warnings().stream(), risks().stream()).toList();
    }

    /** The warnings that are about Modbus itself. */
    List<String> risks() {
        List<String> risks = new ArrayList<>();
        if (unit == 0) {
            risks.add(
                    "unit 0 is a broadcast behind a gateway: every device on its line takes the inputs, and none answers");
        }
        if (writeFunction.equals(OptionalInt.of(WRITE_SINGLE))) {
            tearing().ifPresent(risks::add);
        }
        return risks;
    }

    /** What function 6 does to inputs that are wider than a word, if there are any. */
    Optional<String> tearing() {
        return map.inputs().stream().allMatch(Register::isOneWord)
                ? Optional.empty()
                : Optional.of(
                        "function 6 writes one word at a time, so the device may act on half of a new input; prefer a 16-bit type");
    }
}
