package dev.dualctl.internal.link.modbus;

import static dev.dualctl.internal.alarm.Notice.Level.ALARM;
import static dev.dualctl.internal.alarm.Notice.Level.FAULT;
import static dev.dualctl.internal.alarm.Notice.Level.INFO;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.link.Dialer;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.NetworkErrors;
import dev.dualctl.internal.sense.Sample;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.netty.Connection;

/**
 * Reads the states' registers once a period and writes the inputs'. A sample's {@code t} counts periods, so one that is
 * missed breaks the sequence, and its {@code applied} is what the device confirmed, after rounding.
 */
final class ModbusLink implements Link {
    /** At the end, the time for one more connection on top of the time-outs. */
    private static final Duration LAST_CHANCE = Duration.ofSeconds(3);

    private final ModbusSettings settings;
    private final Context context;
    private final long periodNanos;
    private final Dialer dialer;
    private final List<RegisterBlock> reads;
    private final List<RegisterBlock> writes;
    private final Frame frame;

    private @Nullable ModbusSession session;
    private @Nullable Future<?> polling;
    private long origin;
    private boolean reconnected;
    private boolean offBeat;
    private boolean written;
    private String lastWriteFailure = "";

    /** What the device holds; null while a write is under way or after one failed. */
    private double @Nullable [] applied;

    /** Set from {@link #makeSafe} until the next usable sample. */
    private double @Nullable [] safeInput;

    private CompletableFuture<Boolean> safeIsConfirmed = CompletableFuture.completedFuture(true);

    ModbusLink(ModbusSettings settings, Context context) {
        this.settings = settings;
        this.context = context;
        periodNanos = context.period().orElseThrow().toNanos();
        dialer = new Dialer(settings.endpoint(), context.loop(), context.events());
        reads = RegisterBlock.covering(settings.states());
        writes = RegisterBlock.covering(settings.inputs());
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
        dialer.start(this::connected);
        origin = System.nanoTime();
        polling = context.loop().scheduleAtFixedRate(() -> poll(sink), periodNanos, periodNanos, NANOSECONDS);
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

    private void poll(FluxSink<Frame> sink) {
        ModbusSession device = session;
        long t = (System.nanoTime() - origin) / periodNanos;
        if (sink.isCancelled()) {
            insistOnSafety();
        } else if (device != null && device.isOpen() && device.isIdle() && t > frame.sample.t) {
            CompletableFuture<Void> read = CompletableFuture.completedFuture(null);
            for (RegisterBlock block : reads) {
                read = read.thenCompose(unused -> device.read(block))
                        .thenAccept(bytes -> block.decode(bytes, frame.sample.state));
            }
            var unused = read.whenComplete((done, failure) -> emit(sink, t, failure));
        }
    }

    private void emit(FluxSink<Frame> sink, long t, @Nullable Throwable failure) {
        frame.arrived = System.nanoTime();
        Sample sample = frame.sample.reset(t);
        sample.error = failure == null ? null : NetworkErrors.describe(failure);
        sample.reconnected = reconnected;
        reconnected = false;
        // A reading that came half a period late is one period from neither of its neighbours.
        boolean late = frame.arrived - origin - t * periodNanos > periodNanos / 2;
        sample.interrupted = late || offBeat || applied == null;
        offBeat = late;
        if (applied != null) {
            sample.hasApplied = true;
            System.arraycopy(applied, 0, sample.applied, 0, applied.length);
        }
        if (!sink.isCancelled()) {
            sink.next(frame);
        }
    }

    /** With no reading the controller holds its last input for a while, which must not undo a safe one. */
    @Override
    public void send(Action action) {
        if (action.error == null) {
            safeInput = null;
        }
        write(safeInput == null ? action.input : safeInput);
    }

    @Override
    public void makeSafe(double[] input) {
        safeInput = input.clone();
        safeIsConfirmed = new CompletableFuture<>();
        write(safeInput);
    }

    /** Tries again, until the device confirms the safe input. */
    private void insistOnSafety() {
        if (safeInput != null && !safeIsConfirmed.isDone() && session != null && session.isIdle()) {
            write(safeInput);
        }
    }

    /** Every block is tried, so that one bad register does not keep the others from their safe values. */
    private void write(double[] input) {
        ModbusSession device = session;
        applied = null;
        if (device == null || !device.isOpen()) {
            return;
        }
        written = true;
        double[] rounded = new double[input.length];
        CompletableFuture<?>[] requests = new CompletableFuture<?>[writes.size()];
        for (int k = 0; k < requests.length; k++) {
            byte[] bytes = writes.get(k).encode(input);
            writes.get(k).decode(bytes, rounded);
            requests[k] = device.write(writes.get(k), bytes);
        }
        CompletableFuture<Boolean> confirmation = safeInput == null ? new CompletableFuture<>() : safeIsConfirmed;
        var unused = CompletableFuture.allOf(requests).whenComplete((done, failure) -> {
            String cause = failure == null ? "" : NetworkErrors.describe(failure);
            if (failure == null) {
                confirmation.complete(true);
            } else if (!cause.equals(lastWriteFailure)) {
                context.events().report(ALARM, "write-failed", cause);
            }
            applied = failure == null ? rounded : null;
            lastWriteFailure = cause;
        });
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
