package dev.dualctl.internal.link.tcp;

import dev.dualctl.internal.link.Endpoint;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.Wire;
import java.util.List;

/** A link on which the plant sends each state over TCP and gets one reply. */
public record TcpSettings(Endpoint endpoint, Wire wire) implements Link.Opener {
    /** What a configuration without a {@code link} gets. */
    public static final TcpSettings DEFAULT =
            new TcpSettings(Endpoint.loopback(Endpoint.Role.LISTEN, 7600), Wire.of(Wire.Format.JSONL));

    @Override
    public List<String> warnings() {
        return endpoint.warnings();
    }

    @Override
    public TcpLink open(Link.Context context) {
        return new TcpLink(this, context);
    }
}
