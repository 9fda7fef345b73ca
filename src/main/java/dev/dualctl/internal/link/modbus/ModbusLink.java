package dev.dualctl.internal.link.modbus;

import static dev.dualctl.internal.alarm.Notice.Level.ALARM;
import static dev.dualctl.internal.alarm.Notice.Level.FAULT;
import static dev.dualctl.internal.alarm.Notice.Level.INFO;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.link.Dialer;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.NetworkErrors;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Mode;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.netty.Connection;

/**
 * Reads the states' registers once a period and writes the inputs'. A sample's {@code t} counts periods, so one that is
 * missed breaks the sequence, and its {@code applied} is what the device confirmed, after rounding.
 */
final class ModbusLink implements Link {
    /** The kind of a warning about the way in which the device is spoken to. */
    static final String RISK = "modbus";

    /** At the end, the time for one more connection on top of the time-outs. */
    private static final Duration LAST_CHANCE = Duration.ofSeconds(3);

    private final ModbusSettings settings;
    private final Context context;
    private final long periodNanos;
    private final Dialer dialer;
    private final DeviceReader reader;
    private final DeviceWriter writer;
    private final Frame frame;
    private @Nullable ModbusSession session;
    private @Nullable Future<?> polling;
    private long origin;
    private boolean reconnected;
    private boolean written;

    /** Set from {@link #makeSafe} until the next usable sample. */
    private double @Nullable [] safeInput;

    private CompletableFuture<Boolean> safeIsConfirmed = CompletableFuture.completedFuture(true);

    ModbusLink(ModbusSettings settings, Context context) {
        this.settings = settings;
        this.context = context;
        periodNanos = context.period().orElseThrow().toNanos();
        dialer = new Dialer(settings.endpoint(), context.loop(), context.events());
        reader = new DeviceReader(settings.map());
        writer = new DeviceWriter(settings, context.events());

        frame = new Frame(context.states(), context.inputs());
    }

    @Override
    public String greeting() {
        return dialer.greeting() + " (Modbus unit " + settings.unit() + ")";
    }

    @Override
    public Flux<Frame> frames() {
        return Flux.push(this::start, FluxSink.OverflowStrategy.ERROR);
    }

    private void start(FluxSink<Frame> sink) {
        settings.risks().forEach(risk -> context.events().report(ALARM, RISK, risk));
        dialer.start(this::connected);
        origin = System.nanoTime();
        pollAt(1, sink);
    }

    /** Each poll is timed from the origin, so a pause delays one of them and no other. */
    private void pollAt(long t, FluxSink<Frame> sink) {
        Runnable due = () -> {
            long now = Math.max(t, (System.nanoTime() - origin) / periodNanos);
            pollAt(now + 1, sink);
            poll(now, sink);
        };
        polling = context.loop().schedule(due, origin + t * periodNanos - System.nanoTime(), NANOSECONDS);
    }

    private void connected(Connection connection) {
        session = new ModbusSession(connection, settings);
        reconnected = true;
        context.events().report(INFO, Events.CONNECTED, "connected to " + dialer.address());
        connection
                .channel()
                .closeFuture()
                .addListener(closed -> context.events()
                        .report(ALARM, Events.DISCONNECTED, "lost the connection to " + dialer.address()));
        insistOnSafety();
    }

    private void poll(long t, FluxSink<Frame> sink) {
        ModbusSession device = session;
        if (sink.isCancelled()) {
            insistOnSafety();
        } else if (device != null && device.isOpen() && device.isIdle()) {
            var unused =
                    reader.read(device, frame.sample.reset(t)).whenComplete((done, failure) -> emit(sink, failure));
        }
    }

    private void emit(FluxSink<Frame> sink, @Nullable Throwable failure) {
        long sinceLast = System.nanoTime() - frame.arrived;
        frame.arrived += sinceLast;
        Sample sample = frame.sample;
        sample.error = failure == null ? null : NetworkErrors.describe(failure);
        sample.reconnected = reconnected;
        reconnected = false;

        double[] held = writer.held();
        if (!sample.hasApplied && held != null) {
            sample.hasApplied = true;
            Kernels.copy(held, sample.applied);
        }
        // A device may be slow, so long as its readings come about a period apart.
        sample.interrupted = Math.abs(sinceLast - periodNanos) > periodNanos / 2 || !sample.hasApplied;
        if (!sink.isCancelled()) {
            sink.next(frame);
        }
    }

    /** The heartbeat goes on only while the loop is closed: there is a usable reading, and the device takes what is written. */
    @Override
    public void send(Action action) {
        boolean usable = action.error == null;
        // With no reading the controller holds its last input for a while, which must not undo a safe one.
        safeInput = usable ? null : safeInput;
        ModbusSession device = session;
        if (device == null || !device.isOpen() || reader.manualInputs().isEmpty()) {
            writer.forget();
            return;
        }
        long manual = reader.manualInputs().getAsLong();
        double[] input = safeInput == null ? action.input : safeInput;
        // An input in manual is left alone. A register that is ours alone follows it, so that nothing bumps at the
        // switch.
        CompletableFuture<Void> writes = usable && !settings.map().applied().isEmpty()
                ? write(device, tracking(input, manual), 0)
                : write(device, input, manual);
        writer.report(usable ? writes.thenCompose(unused -> writer.beat(device)) : writes);
    }

    private double[] tracking(double[] input, long manual) {
        return IntStream.range(0, input.length)
                .mapToDouble(j -> Mode.has(manual, j) ? frame.sample.applied[j] : input[j])
                .toArray();
    }

    @Override
    public void makeSafe(double[] input) {
        safeInput = input.clone();
        safeIsConfirmed = new CompletableFuture<>();
        writer.forget();
        if (session != null && session.isOpen()) {
            writeSafeInput(session);
        }
    }

    /** Tries again, until the device confirms the safe input. */
    private void insistOnSafety() {
        if (safeInput != null && !safeIsConfirmed.isDone() && session != null && session.isOpen() && session.isIdle()) {
            writeSafeInput(session);
        }
    }

    /** The mode is read first, since an operator may have taken over in the very trouble that calls for the safe input. */
    private void writeSafeInput(ModbusSession device) {
        var unused = reader.readMode(device).thenAccept(manual -> {
            if (safeInput != null) {
                writer.report(write(device, safeInput, manual));
            }
        });
    }

    private CompletableFuture<Void> write(ModbusSession device, double[] input, long spared) {
        written |= Long.bitCount(spared) < input.length;
        CompletableFuture<Boolean> confirmation = safeInput == null ? new CompletableFuture<>() : safeIsConfirmed;
        return writer.write(device, input, spared).thenRun(() -> confirmation.complete(true));
    }

    @Override
    public void close() {
        long patience = settings.timeout().multipliedBy(2).plus(LAST_CHANCE).toNanos();
        CompletableFuture.completedFuture(true)
                .thenComposeAsync(
                        unused -> written ? safeIsConfirmed : CompletableFuture.completedFuture(true), context.loop())
                .completeOnTimeout(false, patience, NANOSECONDS)
                .thenAcceptAsync(this::leave, context.loop())
                .join();
    }

    private void leave(boolean safe) {
        if (!safe) {
            context.events()
                    .report(
                            FAULT,
                            "not-safe",
                            dialer.address() + " did not confirm the safe input, and may still hold another");
        }
        dialer.stop();
        if (polling != null) {
            polling.cancel(false);
        }
        if (session != null) {
            session.close();
        }
    }
}
