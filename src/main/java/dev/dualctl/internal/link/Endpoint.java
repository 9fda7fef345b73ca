package dev.dualctl.internal.link;

import dev.dualctl.internal.base.BadInputException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Our end of a TCP connection. One that reaches beyond this machine cannot be made without saying who may use it. */
public record Endpoint(Role role, Address address, AllowList allow, Optional<Tls> tls) {
    /** Which side makes the connection. */
    public enum Role {
        LISTEN,
        CONNECT
    }

    public Endpoint {
        if (role == Role.CONNECT && address.port() == 0) {
            throw new BadInputException("cannot connect to port 0");
        }
        if (!address.isLoopback() && allow.isEmpty() && tls.isEmpty()) {
            throw new BadInputException(address
                    + " is not a loopback address, so it needs allow (a list of peers) or tls (client certificates)");
        }
    }

    /** What is wrong with its certificates, or soon will be. */
    public List<String> warnings() {
        try {
            return tls.map(files -> new Certificates(files, role).warnings(Instant.now()))
                    .orElse(List.of());
        } catch (BadInputException e) {
            return List.of(e.getMessage());
        }
    }

    /** An endpoint on this machine. To listen on port 0 is to let the system pick one. */
    public static Endpoint loopback(Role role, int port) {
        return new Endpoint(role, new Address(Address.LOOPBACK, port), AllowList.NONE, Optional.empty());
    }
}
