package dev.dualctl.internal.stream;

import dev.dualctl.internal.link.Endpoint;
import dev.dualctl.internal.link.TcpLink;
import dev.dualctl.internal.link.TcpSettings;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.sim.Plant;
import java.time.Duration;
import java.util.Optional;

/** A run and a simulated plant in one process, with a real socket between them. The plant waits for each reply. */
public final class Loopback {
    private Loopback() {}

    /** Plays to the horizon, and ends the run. */
    public static Summary play(Run run, Plant plant, Wire wire) {
        return play(run, plant, wire, Long.MAX_VALUE, Optional.empty());
    }

    static Summary play(Run run, Plant plant, Wire wire, long mostSteps, Optional<Duration> mostTime) {
        try (LinkedRun linked = new LinkedRun(run, new TcpSettings(Endpoint.loopback(Endpoint.Role.LISTEN, 0), wire))) {
            int port = ((TcpLink) linked.link()).port();
            TcpSettings link = new TcpSettings(Endpoint.loopback(Endpoint.Role.CONNECT, port), wire);
            linked.start();
            try (Simulator simulator =
                    new Simulator(plant, run.settings().inputCount(), link, Optional.empty(), mostSteps)) {
                mostTime.ifPresent(simulator::stopAfter);
                linked.whenEnding(simulator::stop);
                linked.stop(simulator.play().failure().orElse("plant"));
            }
            return linked.await();
        }
    }
}
