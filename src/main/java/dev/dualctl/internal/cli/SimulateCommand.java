package dev.dualctl.internal.cli;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.config.SimulatorFile;
import dev.dualctl.internal.config.TimingSection;
import dev.dualctl.internal.link.Address;
import dev.dualctl.internal.link.AllowList;
import dev.dualctl.internal.link.Endpoint;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.link.tcp.TcpSettings;
import dev.dualctl.internal.sim.Simulator;
import dev.dualctl.internal.stream.WarmUp;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "simulate",
        description = "Be a plant, until the controller hangs up.",
        sortOptions = false,
        footer = {
            "  dualctl simulate simulators/paper.yaml --connect 127.0.0.1:7600",
            "  dualctl simulate simulators/uav.yaml --listen 0 --period 1ms --format csv"
        })
final class SimulateCommand implements Callable<Integer> {
    @Parameters(paramLabel = "PLANT", description = "A plant file.")
    private Path file;

    @Option(names = "--connect", paramLabel = "HOST:PORT", description = "Connect to a controller; tries for 10 s.")
    private @Nullable String connect;

    @Option(names = "--listen", paramLabel = "HOST:PORT", description = "Wait for a controller; port 0 picks one.")
    private @Nullable String listen;

    @Option(names = "--period", paramLabel = "TIME", description = "Step every TIME, such as 1ms. Default: lock-step.")
    private @Nullable String period;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the disturbances. Default: 1.")
    private long seed = 1;

    @Option(
            names = "--steps",
            paramLabel = "N",
            description = "Hang up after N steps. Default: when the scenario ends.")
    private @Nullable Long steps;

    @Option(names = "--format", description = "jsonl (default), csv or binary.")
    private Wire.Format format = Wire.Format.JSONL;

    @Option(names = "--type", description = "For binary: float64 (default) or float32.")
    private Wire.Type type = Wire.Type.FLOAT64;

    @Option(names = "--byte-order", description = "For binary: big (default) or little.")
    private Wire.Order order = Wire.Order.BIG;

    @Option(names = "--prefix", description = "For binary: none (default), bytes or elements.")
    private Wire.Prefix prefix = Wire.Prefix.NONE;

    @Option(
            names = "--frame",
            split = ",",
            paramLabel = "PART",
            description =
                    "For csv and binary: the parts of a frame, in order, from t, x, applied and setpoint. Default: x.")
    private List<Wire.Field> frame = Wire.PLAIN_FRAME;

    @Option(
            names = "--allow",
            split = ",",
            paramLabel = "PEER",
            description = "The allow-list, for a HOST beyond loopback.")
    private List<String> allow = List.of();

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        SimulatorFile plant = SimulatorFile.read(file);
        if (steps != null && steps < 1) {
            throw new BadInputException("--steps must be at least 1");
        }
        Optional<Duration> time = Optional.ofNullable(period).map(text -> TimingSection.ofOption("--period", text));
        TcpSettings link = new TcpSettings(
                endpoint(),
                wire().withDisturbances(plant.plant(seed).state().length
                        - plant.states().size()));
        if (plant.plant(seed).setpoint().isPresent()
                && format != Wire.Format.JSONL
                && !frame.contains(Wire.Field.SETPOINT)) {
            output.tell("warning: the scenario's setpoints are not sent; add setpoint to --frame");
        }
        time.ifPresent(every -> WarmUp.rehearsePlant(
                plant.plant(seed).state().length, plant.inputs().size(), every, link.wire()));
        try (Simulator simulator = new Simulator(
                plant.plant(seed),
                plant.inputs().size(),
                link,
                time,
                steps != null ? steps : plant.steps().orElse(Long.MAX_VALUE))) {
            return Signals.during(simulator::stop, () -> play(simulator));
        }
    }

    record Fields(long steps, long lateReplies, double peakState) {}

    private int play(Simulator simulator) {
        output.tell(simulator.greeting());
        Simulator.Outcome outcome = simulator.play();
        outcome.failure().ifPresent(failure -> output.tell("dualctl: " + failure));
        output.result(
                new Fields(outcome.steps(), outcome.lateReplies(), outcome.peakState()),
                () -> "Simulated " + outcome.steps() + " steps; the largest measured value was "
                        + brief(outcome.peakState())
                        + (period == null ? "." : "; " + outcome.lateReplies() + " replies were late."));
        return outcome.failure().isEmpty() ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private Endpoint endpoint() {
        String address = connect != null ? connect : listen;
        if (address == null || (connect != null && listen != null)) {
            throw new BadInputException("give either --connect HOST:PORT or --listen HOST:PORT");
        }
        Endpoint.Role role = connect != null ? Endpoint.Role.CONNECT : Endpoint.Role.LISTEN;
        return new Endpoint(role, Address.parse(address), AllowList.parse(allow), Optional.empty());
    }

    private Wire wire() {
        Wire wire = new Wire(format, type, order, prefix, Wire.PLAIN_FRAME);
        if (format != Wire.Format.BINARY && !wire.equals(Wire.of(format))) {
            throw new BadInputException("--type, --byte-order and --prefix are for --format binary only");
        }
        try {
            return wire.withFrame(frame);
        } catch (BadInputException e) {
            throw new BadInputException("--frame: " + e.getMessage(), e);
        }
    }
}
