package dev.dualctl.internal.config;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Spelling;
import dev.dualctl.internal.link.Address;
import dev.dualctl.internal.link.AllowList;
import dev.dualctl.internal.link.Endpoint;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.Tls;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.link.tcp.TcpSettings;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The {@code link} key of a controller file. */
final class LinkSection {
    private static final List<String> BINARY_KEYS = List.of("type", "byteOrder", "prefix");

    private LinkSection() {}

    static Link.Opener read(Value value, Settings settings) {
        Section link = value.section(
                "listen", "connect", "format", "type", "byteOrder", "prefix", "frame", "allow", "tls", "modbus");
        if (link.has("modbus") && link.has("format")) {
            throw link.refuse("give format or modbus, not both");
        }
        TcpSettings tcp = new TcpSettings(endpoint(link), wire(link).withDisturbances(settings.disturbances()));
        return link.has("modbus") ? ModbusSection.read(link.get("modbus"), tcp.endpoint(), settings) : tcp;
    }

    static Address address(Value value) {
        String text = value.text();
        return at(value, () -> Address.parse(text));
    }

    /** One peer or a list of them. */
    static AllowList allowList(Value value) {
        List<String> peers = (value.isList() ? value.list() : List.of(value))
                .stream().map(Value::text).toList();
        return at(value, () -> AllowList.parse(peers));
    }

    private static Endpoint endpoint(Section link) {
        if (link.has("listen") && link.has("connect")) {
            throw link.refuse("give listen or connect, not both");
        }
        Endpoint.Role role = link.has("connect") ? Endpoint.Role.CONNECT : Endpoint.Role.LISTEN;
        AllowList allow = link.find("allow").map(LinkSection::allowList).orElse(AllowList.NONE);
        Optional<Tls> tls = link.find("tls").map(LinkSection::tls);
        Optional<Value> given = link.find(Spelling.of(role));
        Address address = given.map(LinkSection::address)
                .orElse(TcpSettings.DEFAULT.endpoint().address());
        Supplier<Endpoint> endpoint = () -> new Endpoint(role, address, allow, tls);
        return given.map(value -> at(value, endpoint)).orElseGet(endpoint);
    }

    private static Tls tls(Value value) {
        Section tls = value.section("certificate", "key", "trust", "expired");
        return new Tls(
                tls.get("certificate").path(),
                credential(tls.get("key").path()),
                tls.get("trust").path(),
                tls.find("expired").map(v -> v.choice(Tls.Expired.class)).orElse(Tls.Expired.WARN));
    }

    /** A service of systemd may not read the key itself, and gets a copy of the same name with LoadCredential. */
    private static Path credential(Path key) {
        String folder = System.getenv("CREDENTIALS_DIRECTORY");
        Path copy = folder == null ? key : Path.of(folder, String.valueOf(key.getFileName()));
        return Files.isRegularFile(copy) ? copy : key;
    }

    private static Wire wire(Section link) {
        Wire.Format format =
                link.find("format").map(v -> v.choice(Wire.Format.class)).orElse(Wire.Format.JSONL);
        for (String key : BINARY_KEYS) {
            if (link.has(key) && format != Wire.Format.BINARY) {
                throw link.get(key).refuse("is for format: binary only");
            }
        }
        Wire usual = Wire.of(format);
        Wire wire = new Wire(
                format,
                link.find("type").map(v -> v.choice(Wire.Type.class)).orElse(usual.type()),
                link.find("byteOrder").map(v -> v.choice(Wire.Order.class)).orElse(usual.order()),
                link.find("prefix").map(v -> v.choice(Wire.Prefix.class)).orElse(usual.prefix()),
                usual.frame());
        return link.find("frame").map(value -> withFrame(wire, value)).orElse(wire);
    }

    private static Wire withFrame(Wire wire, Value value) {
        List<Wire.Field> fields =
                value.list().stream().map(item -> item.choice(Wire.Field.class)).toList();
        return at(value, () -> wire.withFrame(fields));
    }

    /** Adds the file, line and key of a value to a refusal that it caused. */
    private static <T> T at(Value value, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (BadInputException e) {
            throw value.refuse(e.getMessage());
        }
    }
}
