package dev.dualctl.internal.config;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.link.Endpoint;
import dev.dualctl.internal.link.modbus.ModbusSettings;
import dev.dualctl.internal.link.modbus.Register;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The {@code link.modbus} key of a controller file: a register for each signal, by its name. */
final class ModbusSection {
    private static final int ADDRESSES = 1 << 16;

    private ModbusSection() {}

    static ModbusSettings read(Value value, Endpoint endpoint, Settings settings) {
        Section modbus = value.section("unit", "timeout", "states", "inputs");
        if (endpoint.role() != Endpoint.Role.CONNECT) {
            throw value.refuse("needs link.connect, the device's HOST:PORT");
        }
        if (!settings.realTime()) {
            throw value.refuse("needs timing.period, the time between two polls");
        }
        Section states = modbus.get("states").section(settings.states());
        return new ModbusSettings(
                endpoint,
                modbus.find("unit").map(v -> v.count(0, 255)).orElse(1),
                modbus.find("timeout").map(Value::duration).orElse(Duration.ofSeconds(1)),
                settings.states().stream()
                        .map(name -> register(states.get(name), NEGATIVE_INFINITY, POSITIVE_INFINITY))
                        .toList(),
                inputs(modbus.get("inputs").section(settings.inputs()), settings));
    }

    private static List<Register> inputs(Section section, Settings settings) {
        Limits limits = settings.limits();
        List<Register> registers = new ArrayList<>();
        for (int i = 0; i < settings.inputCount(); i++) {
            Value value = section.get(settings.inputs().get(i));
            Register register = register(
                    value, limits.inputMin().get(i, 0), limits.inputMax().get(i, 0));
            if (register.table() != Register.Table.HOLDING) {
                throw value.refuse("expected table: holding, since Modbus cannot write input registers");
            }
            for (double needed : new double[] {
                register.min(), register.max(), limits.safeInput().get(i, 0)
            }) {
                if (Double.isFinite(needed) && !register.canHold(needed)) {
                    throw value.refuse("limits.input needs " + Numbers.brief(needed) + ", which "
                            + Spelling.of(register.type()) + " cannot hold at this scale and offset");
                }
            }
            for (int k = 0; k < i; k++) {
                if (register.address() < registers.get(k).end()
                        && registers.get(k).address() < register.end()) {
                    throw value.refuse(
                            "overlaps the registers of " + settings.inputs().get(k));
                }
            }
            registers.add(register);
        }
        return registers;
    }

    private static Register register(Value value, double min, double max) {
        Section signal = value.section("address", "type", "table", "wordOrder", "scale", "offset");
        Register register = new Register(
                signal.find("table").map(v -> v.choice(Register.Table.class)).orElse(Register.Table.HOLDING),
                signal.get("address").count(0, ADDRESSES - 1),
                signal.get("type").choice(Register.Type.class),
                signal.find("wordOrder")
                        .map(v -> v.choice(Register.WordOrder.class))
                        .orElse(Register.WordOrder.HIGH_FIRST),
                signal.find("scale").map(Value::number).orElse(1.0),
                signal.find("offset").map(Value::number).orElse(0.0),
                min,
                max);
        if (register.scale() == 0) {
            throw signal.get("scale").expected("a number other than 0");
        }
        if (register.end() > ADDRESSES) {
            throw signal.get("address").expected("room for the whole " + Spelling.of(register.type()) + " below 65536");
        }
        return register;
    }
}
