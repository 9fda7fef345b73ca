package dev.dualctl.internal.sim;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.link.Endpoint;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.LoopThread;
import dev.dualctl.internal.link.tcp.FrameChannel;
import dev.dualctl.internal.link.tcp.TcpSettings;
import dev.dualctl.internal.sense.Sample;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Plays a plant on a TCP link for one connection. In lock-step it takes a step for each reply; with a period it takes
 * one each period, under the newest input that has arrived, and tells the controller which one that was.
 */
public final class Simulator implements AutoCloseable {
    /** Beyond what float32 and the controller accept, with a margin. */
    private static final double DIVERGED = 1e30;

    private static final Duration CONNECT_PATIENCE = Duration.ofSeconds(10);

    /**
     * How a simulation went.
     *
     * @param lateReplies steps taken before the reply to their state had come
     * @param peakState the largest magnitude of any state
     * @param failure what went wrong; empty if nothing did
     */
    public record Outcome(long steps, long lateReplies, double peakState, Optional<String> failure) {}

    private final Plant plant;
    private final Optional<Duration> period;
    private final long maxSteps;
    private final boolean dials;
    private final LoopThread thread = new LoopThread("dualctl-plant");
    private final FrameChannel line;
    private final Sample sample;
    private final double[] input;
    private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    private String lastEvent = "the controller does not answer";
    private boolean connected;
    private long steps;
    private long replies;
    private long lateReplies;
    private double peakState;

    /** Opens the link, or refuses. */
    public Simulator(Plant plant, int inputs, TcpSettings link, Optional<Duration> period, long maxSteps) {
        this.plant = plant;
        this.period = period;
        this.maxSteps = maxSteps;
        dials = link.endpoint().role() == Endpoint.Role.CONNECT;
        sample = new Sample(plant.state().length, inputs);
        input = new double[inputs];
        try {
            line = FrameChannel.toController(
                    link, new Link.Context(sample.state.length, inputs, period, thread.loop(), this::hear));
        } catch (RuntimeException e) {
            thread.close();
            throw e;
        }
    }

    public String greeting() {
        return line.greeting();
    }

    /** Returns when the controller hangs up, the steps are done, or it is stopped. */
    public Outcome play() {
        thread.run(() -> line.start(new Conversation()));
        if (dials) {
            var unused = thread.loop().schedule(this::giveUpIfAlone, CONNECT_PATIENCE.toNanos(), NANOSECONDS);
        }
        Outcome result = outcome.join();
        if (!connected && result.failure().isPresent()) {
            throw new BadInputException(result.failure().get());
        }
        return result;
    }

    /** From any thread. */
    public void stop() {
        if (!outcome.isDone()) {
            thread.loop().execute(() -> finish(Optional.empty()));
        }
    }

    public void stopAfter(Duration time) {
        var unused = thread.loop().schedule(this::stop, time.toNanos(), NANOSECONDS);
    }

    @Override
    public void close() {
        try (thread) {
            line.close();
        }
    }

    private final class Conversation implements FrameChannel.Listener {
        @Override
        public void connected() {
            connected = true;
            sendState();
            period.ifPresent(time -> tickAt(System.nanoTime() + time.toNanos(), true));
        }

        @Override
        public void received(Frame reply) {
            if (reply.sample.error != null) {
                finish(Optional.of("bad reply to step " + replies + ": " + reply.sample.error));
                return;
            }
            replies++;
            System.arraycopy(reply.sample.state, 0, input, 0, input.length);
            if (period.isEmpty()) {
                step();
            }
        }

        @Override
        public void disconnected() {
            finish(
                    replies > 0
                            ? Optional.empty()
                            : Optional.of("the controller hung up without a reply; has it another plant, or format?"));
        }
    }

    /** Schedules the next step. After a stall of its own it does not catch up, since that would run the plant open loop. */
    private void tickAt(long due, boolean mayWait) {
        long nanos = period.orElseThrow().toNanos();
        Runnable tick = () -> {
            if (replies <= steps && mayWait && System.nanoTime() - due > nanos / 4) {
                // We were held up ourselves, and the reply may be lying unread in the socket.
                tickAt(System.nanoTime() + nanos / 4, false);
                return;
            }
            step();
            if (!outcome.isDone()) {
                tickAt(Math.max(due + nanos, System.nanoTime() + nanos / 2), true);
            }
        };
        var unused = thread.loop().schedule(tick, due - System.nanoTime(), NANOSECONDS);
    }

    private void step() {
        if (outcome.isDone()) {
            return;
        }
        lateReplies += replies <= steps ? 1 : 0;
        plant.step(input);
        if (++steps < maxSteps) {
            sendState();
        } else {
            finish(Optional.empty());
        }
    }

    private void sendState() {
        System.arraycopy(input, 0, sample.reset(steps).applied, 0, input.length);
        sample.hasApplied = period.isPresent() && steps > 0;
        plant.measure(sample);
        double size = 0;
        for (double value : sample.state) {
            size = Math.max(size, Math.abs(value));
        }
        if (size < DIVERGED && !plant.hasFailed()) {
            peakState = Math.max(peakState, size);
            line.sendState(sample);
        } else {
            finish(Optional.of("the plant diverged at step " + steps));
        }
    }

    private void hear(Notice.Level level, String kind, String message) {
        lastEvent = message;
    }

    private void giveUpIfAlone() {
        if (!connected) {
            finish(Optional.of(
                    lastEvent.replace("trying again", "gave up after " + CONNECT_PATIENCE.toSeconds() + " s")));
        }
    }

    private void finish(Optional<String> failure) {
        outcome.complete(new Outcome(steps, lateReplies, peakState, failure));
    }
}
