package dev.dualctl.internal.link.modbus;

import dev.dualctl.internal.linalg.Matrix;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Where a device keeps the signals of a loop.
 *
 * @param measured the states or outputs, and then the disturbances
 * @param applied where each input's real value is read, if that is not where it is written; otherwise empty
 * @param setpoints by the index of a measured signal; the others keep {@code fixedSetpoint}'s
 * @param manual the flags that say which inputs are in manual
 * @param offControl the flags that say which measured signals are off control
 * @param heartbeat where a count is written for the device's own watchdog
 */
public record RegisterMap(
        List<Register> measured,
        List<Register> inputs,
        List<Register> applied,
        Map<Integer, Register> setpoints,
        Matrix fixedSetpoint,
        List<ModeFlag> manual,
        List<ModeFlag> offControl,
        Optional<Register> heartbeat) {

    /**
     * It is raised while its register is not zero, or has one bit set; or the opposite, if it is {@code inverted}.
     *
     * @param signals a bit for each signal that it speaks for
     */
    public record ModeFlag(Register register, OptionalInt bit, boolean inverted, long signals) {
        boolean isRaised(double value) {
            return inverted != (bit.isPresent() ? ((long) value >> bit.getAsInt() & 1) == 1 : value != 0);
        }
    }
}
