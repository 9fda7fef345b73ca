package dev.dualctl.internal.stream;

import dev.dualctl.internal.control.Action;
import dev.dualctl.internal.link.Endpoint;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.LoopThread;
import dev.dualctl.internal.link.TcpLink;
import dev.dualctl.internal.link.TcpSettings;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.sim.Plant;
import java.time.Duration;
import java.util.Optional;

/** A run and a simulated plant in one process, with a real socket between them. The plant waits for each reply. */
public final class Loopback {
    private static final Duration SHORTEST_PERIOD = Duration.ofNanos(50_000);

    private Loopback() {}

    /** Plays to the horizon, and ends the run. */
    public static Summary play(Run run, Plant plant, Wire wire) {
        return play(run, plant, wire, Long.MAX_VALUE, Optional.empty());
    }

    /** Plays a plant as fast as it can keep a period, against a peer that answers each frame with zeros. */
    static void playUncontrolled(Plant plant, int inputs, Wire wire, Duration time) {
        int states = plant.state().length;
        Optional<Duration> period = Optional.of(SHORTEST_PERIOD);
        Action zeros = new Action(states, inputs);
        try (LoopThread thread = new LoopThread("dualctl-loop");
                Link peer = new TcpSettings(Endpoint.loopback(Endpoint.Role.LISTEN, 0), wire)
                        .open(new Link.Context(states, inputs, period, thread.loop(), (level, kind, message) -> {}))) {
            thread.run(() -> peer.frames().subscribe(frame -> peer.send(zeros)));
            TcpSettings link = new TcpSettings(Endpoint.loopback(Endpoint.Role.CONNECT, ((TcpLink) peer).port()), wire);
            try (Simulator simulator = new Simulator(plant, inputs, link, period, Long.MAX_VALUE)) {
                simulator.stopAfter(time);
                simulator.play();
            }
        }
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
