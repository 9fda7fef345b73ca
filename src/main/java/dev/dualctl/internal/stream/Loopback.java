package dev.dualctl.internal.stream;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.link.Endpoint;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.LoopThread;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.link.tcp.TcpLink;
import dev.dualctl.internal.link.tcp.TcpSettings;
import dev.dualctl.internal.record.Summary;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.sim.Simulator;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/** A run and a simulated plant in one process, with a real socket between them. */
public final class Loopback {
    private static final Duration MIN_PERIOD = Duration.ofNanos(50_000);

    private Loopback() {}

    /** Plays to the horizon in lock-step, and ends the run. */
    public static Summary play(Run run, Plant plant, Wire wire) {
        return play(run, plant, wire, Optional.empty(), Optional.empty());
    }

    /** Plays a plant as fast as it can keep a period, against a peer that answers each frame with its first state. */
    static void playUncontrolled(Plant plant, int inputs, Wire wire, Duration time) {
        int states = plant.state().length;
        Optional<Duration> period = Optional.of(MIN_PERIOD);
        Action answer = new Action(states, inputs);
        try (LoopThread thread = new LoopThread("dualctl-loop");
                Link peer = new TcpSettings(Endpoint.loopback(Endpoint.Role.LISTEN, 0), wire)
                        .open(new Link.Context(states, inputs, period, thread.loop(), (level, kind, message) -> {}))) {
            thread.run(() -> peer.frames().subscribe(frame -> {
                Arrays.fill(answer.input, frame.sample.state[0]);
                peer.send(answer);
            }));
            TcpSettings link = new TcpSettings(Endpoint.loopback(Endpoint.Role.CONNECT, ((TcpLink) peer).port()), wire);
            try (Simulator simulator = new Simulator(plant, inputs, link, period, Long.MAX_VALUE)) {
                simulator.stopAfter(time);
                simulator.play();
            }
        }
    }

    static Summary play(Run run, Plant plant, Wire wire, Optional<Duration> period, Optional<Duration> maxTime) {
        try (LinkedRun linked = new LinkedRun(run, new TcpSettings(Endpoint.loopback(Endpoint.Role.LISTEN, 0), wire))) {
            int port = ((TcpLink) linked.link()).port();
            TcpSettings link = new TcpSettings(Endpoint.loopback(Endpoint.Role.CONNECT, port), wire);
            linked.start();
            try (Simulator simulator =
                    new Simulator(plant, run.settings().inputCount(), link, period, Long.MAX_VALUE)) {
                maxTime.ifPresent(simulator::stopAfter);
                linked.whenEnding(simulator::stop);
                linked.stop(simulator.play().failure().orElse("plant"));
            }
            return linked.await();
        }
    }
}
