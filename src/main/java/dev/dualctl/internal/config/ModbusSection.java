package dev.dualctl.internal.config;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.base.Spelling;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.link.Endpoint;
import dev.dualctl.internal.link.modbus.ModbusSettings;
import dev.dualctl.internal.link.modbus.Register;
import dev.dualctl.internal.link.modbus.RegisterMap;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The {@code link.modbus} key of a controller file: a register for each signal, by its name. */
final class ModbusSection {
    private static final int ADDRESSES = 1 << 16;

    private ModbusSection() {}

    static ModbusSettings read(Value value, Endpoint endpoint, Settings settings) {
        Section modbus = value.section(
                "unit",
                "timeout",
                "writeFunction",
                "states",
                "outputs",
                "disturbances",
                "inputs",
                "applied",
                "setpoints",
                "manual",
                "manualInputs",
                "offControl",
                "heartbeat");
        if (endpoint.role() != Endpoint.Role.CONNECT) {
            throw value.refuse("needs link.connect, the device's HOST:PORT");
        }
        if (!settings.realTime()) {
            throw value.refuse("needs timing.period, the time between two polls");
        }
        return new ModbusSettings(
                endpoint,
                modbus.find("unit").map(v -> v.count(0, 255)).orElse(1),
                modbus.find("timeout").map(Value::duration).orElse(Duration.ofSeconds(1)),
                modbus
                        .find("writeFunction")
                        .map(v -> v.oneOf(List.of("auto", "6", "16")))
                        .filter(word -> !word.equals("auto"))
                        .stream()
                        .mapToInt(Integer::parseInt)
                        .findAny(),
                map(modbus, settings));
    }

    private static RegisterMap map(Section modbus, Settings settings) {
        if (modbus.has("states") && modbus.has("outputs")) {
            throw modbus.refuse("give states or outputs, not both");
        }
        String key = modbus.has("outputs") || (settings.outputs() && !modbus.has("states")) ? "outputs" : "states";
        List<Register> measured = new ArrayList<>(registers(modbus.get(key), settings.controlled()));
        if (settings.disturbances() > 0) {
            measured.addAll(registers(modbus.get("disturbances"), settings.disturbanceNames()));
        } else if (modbus.has("disturbances")) {
            throw modbus.get("disturbances")
                    .refuse("the controller has no disturbances; name them at the top of the file too");
        }
        List<Register> inputs = inputs(modbus.get("inputs").section(settings.inputs()), settings);
        Map<Integer, Register> setpoints = new TreeMap<>();
        modbus.find("setpoints").map(v -> v.section(settings.controlled())).ifPresent(section -> {
            for (String name : settings.controlled()) {
                section.find(name)
                        .ifPresent(v -> setpoints.put(settings.states().indexOf(name), register(v)));
            }
        });
        List<RegisterMap.ModeFlag> manual = new ArrayList<>(flags(modbus.find("manualInputs"), settings.inputs()));
        modbus.find("manual").ifPresent(v -> manual.add(modeFlag(v, (1L << settings.inputCount()) - 1)));
        List<RegisterMap.ModeFlag> offControl = flags(modbus.find("offControl"), settings.controlled());
        List<Register> applied =
                modbus.find("applied").map(v -> registers(v, settings.inputs())).orElse(List.of());
        List<Register> taken = Stream.of(
                        measured,
                        inputs,
                        applied,
                        setpoints.values(),
                        Stream.concat(manual.stream(), offControl.stream())
                                .map(RegisterMap.ModeFlag::register)
                                .toList())
                .flatMap(Collection::stream)
                .toList();
        return new RegisterMap(
                measured,
                inputs,
                applied,
                setpoints,
                settings.setpoint().orElse(Matrix.zeros(settings.stateCount(), 1)),
                manual,
                offControl,
                modbus.find("heartbeat").map(v -> heartbeat(v, taken)));
    }

    private static List<Register> registers(Value value, List<String> names) {
        Section section = value.section(names);
        return names.stream().map(name -> register(section.get(name))).toList();
    }

    /** A flag for each of some signals, by its name. */
    private static List<RegisterMap.ModeFlag> flags(Optional<Value> value, List<String> names) {
        return value.map(v -> v.section(names)).stream()
                .flatMap(section -> names.stream()
                        .filter(section::has)
                        .map(name -> modeFlag(section.get(name), 1L << names.indexOf(name))))
                .toList();
    }

    private static RegisterMap.ModeFlag modeFlag(Value value, long signals) {
        Section flag = value.section("address", "table", "bit", "inverted");
        Register register = word(flag);
        int lastBit = register.table().holdsBits() ? 0 : 15;
        return new RegisterMap.ModeFlag(
                register,
                flag.find("bit").stream().mapToInt(v -> v.count(0, lastBit)).findAny(),
                flag.find("inverted").map(Value::bool).orElse(false),
                signals);
    }

    private static Register heartbeat(Value value, List<Register> taken) {
        Register register = word(value.section("address"));
        if (taken.stream().anyMatch(register::overlaps)) {
            throw value.refuse("overlaps the register of another signal");
        }
        return register;
    }

    private static Register word(Section place) {
        return Register.word(table(place), place.get("address").count(0, ADDRESSES - 1));
    }

    private static Register.Table table(Section place) {
        return place.find("table").map(v -> v.choice(Register.Table.class)).orElse(Register.Table.HOLDING);
    }

    private static Register.Order order(Section signal, String key) {
        return signal.find(key).map(v -> v.choice(Register.Order.class)).orElse(Register.Order.HIGH_FIRST);
    }

    private static Register register(Value value) {
        return register(value, NEGATIVE_INFINITY, POSITIVE_INFINITY);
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
                if (register.overlaps(registers.get(k))) {
                    throw value.refuse(
                            "overlaps the registers of " + settings.inputs().get(k));
                }
            }
            registers.add(register);
        }
        return registers;
    }

    private static Register register(Value value, double min, double max) {
        Section signal = value.section("address", "type", "table", "wordOrder", "byteOrder", "scale", "offset");
        Register register = new Register(
                table(signal),
                signal.get("address").count(0, ADDRESSES - 1),
                signal.get("type").choice(Register.Type.class),
                order(signal, "wordOrder"),
                order(signal, "byteOrder"),
                signal.find("scale").map(Value::number).orElse(1.0),
                signal.find("offset").map(Value::number).orElse(0.0),
                min,
                max);
        if (register.table().holdsBits()) {
            throw signal.get("table").expected("holding or input, since a signal is more than a bit");
        }
        if (register.scale() == 0) {
            throw signal.get("scale").expected("a number other than 0");
        }
        if (register.end() > ADDRESSES) {
            throw signal.get("address").expected("room for the whole " + Spelling.of(register.type()) + " below 65536");
        }
        return register;
    }
}
