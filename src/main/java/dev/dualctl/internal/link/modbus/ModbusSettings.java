package dev.dualctl.internal.link.modbus;

import dev.dualctl.internal.link.Endpoint;
import dev.dualctl.internal.link.Link;
import java.time.Duration;
import java.util.List;

/**
 * A link on which we are the Modbus TCP client of a device. It needs a period.
 *
 * @param timeout how long the device may take over one request
 */
public record ModbusSettings(
        Endpoint endpoint, int unit, Duration timeout, List<Register> states, List<Register> inputs)
        implements Link.Opener {
    @Override
    public Link open(Link.Context context) {
        return new ModbusLink(this, context);
    }
}
