package dev.dualctl.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.link.tcp.Pipe;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.SettingsParser;
import dev.dualctl.internal.log.Sink;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.runtime.Timing;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.SettingsChange;
import dev.dualctl.internal.sim.Plant;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;

/**
 * One run of the real decoders, pipeline and controller, in a world whose network, designer thread, disk and clock
 * all follow a seed. The seed reproduces a failure.
 */
final class FaultSimulation {
    private static final Duration PERIOD = Duration.ofMillis(1);
    private static final int PERIODS = 80;
    private static final double CHECKPOINT_RATE = 0.01;

    /** What the log would hold. */
    final List<Entry> log = new ArrayList<>();

    private final Settings settings;
    private final Timing timing;
    private final Noise dice;
    private final Wire wire;
    private final double faultRate;
    private final Plant plant;
    private final Sample sample = new Sample(2, 1);
    private final ByteArrayOutputStream inFlight = new ByteArrayOutputStream();
    private final double[] applied = new double[1];
    private byte[] overtaken = {};
    private Run run;
    private Sinks.Many<Frame> frames;
    private Pipe pipe;
    private Throwable thrown;
    private Runnable design;
    private long designDue;
    private long diskFullUntil;
    private long now;
    private long framesRead;
    private long replies;
    private int changes;
    private double lastReply = Double.NaN;

    FaultSimulation(Settings settings, Plant plant, long seed) {
        this.settings = settings;
        this.plant = plant;
        dice = new Noise(seed, Noise.Stream.SCENARIO);
        timing = settings.realTime()
                ? new Timing(Optional.of(PERIOD), Optional.empty(), PERIOD.multipliedBy(2))
                : Timing.LOCK_STEP;
        wire = new Wire(
                pick(Wire.Format.values()),
                pick(Wire.Type.values()),
                pick(Wire.Order.values()),
                pick(Wire.Prefix.values()),
                Wire.PLAIN_FRAME);
        faultRate = pick(new Double[] {0.002, 0.01, 0.05});
    }

    void play() {
        startProcess();
        for (int t = 0; t < PERIODS; t++) {
            now += PERIOD.toNanos();
            transmit(t);
            if (design != null && now >= designDue) {
                design.run();
                design = null;
            }
            if (!happens(2)) {
                deliver();
            }
            if (happens(0.5)) {
                connect();
            }
            if (happens(0.2)) {
                diskFullUntil = now + (long) (20 * dice.uniform() * PERIOD.toNanos());
            }
            if (happens(0.3)) {
                String variant = Integer.toString(++changes);
                run.change(new SettingsChange(parser(settings).parse(variant), variant, List.of()));
            }
            if (happens(0.2) && !log.isEmpty()) {
                crashAndResume();
            }
            plant.step(applied);
        }
        diskFullUntil = 0;
        run.end("simulated");
        assertThat(replies).isEqualTo(framesRead);
    }

    /** A configuration is a number, which stands for other weights, forgetting and a setpoint. */
    static SettingsParser parser(Settings first) {
        return configuration -> {
            if (configuration.isEmpty()) {
                return first;
            }
            int variant = Integer.parseInt(configuration);
            return first.toBuilder()
                    .cost(new Cost(
                            first.cost().q().times(1 + variant % 3),
                            first.cost().r()))
                    .forgetting(variant % 2 == 0 ? 1 : 0.995)
                    .setpoint(Matrix.column(0.5, -0.1).times(variant % 4))
                    .build();
        };
    }

    /** With news of the settings that hold there, as a reader gives it. */
    static List<Entry> fromLastCheckpoint(List<Entry> log) {
        int last = log.size() - 1;
        while (last > 0 && !(log.get(last) instanceof Entry.Checkpoint)) {
            last--;
        }
        List<Entry> rest = new ArrayList<>(log.subList(last, log.size()));
        if (log.get(last) instanceof Entry.Checkpoint checkpoint) {
            checkpoint
                    .configuration()
                    .ifPresent(text -> rest.add(0, new Entry.Changed(checkpoint.steps(), text, Optional.empty())));
        }
        return rest;
    }

    private void startProcess() {
        design = null;
        run = new Run(settings, timing, new MoodyThread(), () -> now);
        if (!log.isEmpty()) {
            Optional<ControlLaw> law = run.rebuild(parser(settings), fromLastCheckpoint(log)::forEach);
            log.add(new Entry.Resumed("", Instant.EPOCH, law));
        }
        run.record(
                new Sink() {
                    @Override
                    public boolean offer(Entry entry) {
                        return store(entry);
                    }

                    @Override
                    public boolean asksForCheckpoint() {
                        return dice.uniform() < CHECKPOINT_RATE;
                    }
                },
                Duration.ZERO);
        frames = Sinks.many().unicast().onBackpressureError();
        run.pipeline().answer(frames.asFlux(), this::reply).subscribe(frame -> {}, failure -> thrown = failure);
        connect();
    }

    /** The last few entries may not have reached the log. */
    private void crashAndResume() {
        int kept = Math.max(1, log.size() - (int) (4 * dice.uniform()));
        log.subList(kept, log.size()).clear();
        lastReply = Double.NaN;
        startProcess();
    }

    private void connect() {
        inFlight.reset();
        pipe = new Pipe(wire, 2, 1, settings.realTime(), () -> now, frame -> {
            framesRead++;
            frames.tryEmitNext(frame).orThrow();
            if (thrown != null) {
                throw new AssertionError(thrown);
            }
        });
    }

    private void transmit(int t) {
        System.arraycopy(plant.state(), 0, sample.reset(t).state, 0, 2);
        sample.hasApplied = happens(5);
        sample.applied[0] = applied[0];
        if (happens(1)) {
            sample.state[t % 2] = pick(new Double[] {Double.NaN, Double.NEGATIVE_INFINITY, 1e300, 1e90, -1e9, 1e-310});
        }
        byte[] frame = Pipe.bytes(wire, sample);
        if (happens(1)) {
            frame[(int) (frame.length * dice.uniform())] = (byte) (256 * dice.uniform());
        }
        if (happens(1)) {
            overtaken = frame;
            return;
        }
        int copies = happens(1) ? 0 : happens(1) ? 2 : 1;
        for (int copy = 0; copy < copies; copy++) {
            inFlight.writeBytes(frame);
        }
        inFlight.writeBytes(overtaken);
        overtaken = new byte[happens(0.3) ? (int) (9 * dice.uniform()) : 0];
    }

    private void deliver() {
        byte[] bytes = inFlight.toByteArray();
        int arrived = happens(2) ? (int) (bytes.length * dice.uniform()) : bytes.length;
        inFlight.reset();
        inFlight.write(bytes, arrived, bytes.length - arrived);
        if (!pipe.receive(Arrays.copyOf(bytes, arrived))) {
            connect();
        }
    }

    private void reply(Action action) {
        double input = action.input[0];
        assertThat(Double.isFinite(input) && input == settings.limits().clamp(0, input))
                .isTrue();
        assertThat(Math.abs(input - lastReply) > settings.limits().inputRate().get(0, 0))
                .isFalse();
        replies++;
        lastReply = applied[0] = input;
        now += happens(1) ? 2 * PERIOD.toNanos() : 0;
    }

    /** A design may be prompt, run past its limit, hang, or find no thread. */
    private final class MoodyThread implements Scheduler {
        @Override
        public Disposable schedule(Runnable task) {
            if (happens(2)) {
                throw new RejectedExecutionException();
            }
            if (settings.realTime()) {
                design = happens(2) ? null : task;
                designDue = now + (happens(5) ? 15 : 1) * PERIOD.toNanos();
            } else {
                task.run();
            }
            return Disposables.never();
        }

        @Override
        public Worker createWorker() {
            throw new UnsupportedOperationException();
        }
    }

    private boolean store(Entry entry) {
        if (entry instanceof Entry.Noticed noticed && noticed.notice().kind().equals("stage-failed")) {
            thrown = new AssertionError(noticed.notice().message());
        }
        if (now < diskFullUntil) {
            return false;
        }
        return log.add(
                entry instanceof Entry.Step step
                        ? new Entry.Step(2, 1).set(step.sample, step.action, step.nanos, step.superseded)
                        : entry);
    }

    private boolean happens(double weight) {
        return dice.uniform() < weight * faultRate;
    }

    private <T> T pick(T[] choices) {
        return choices[(int) (choices.length * dice.uniform())];
    }
}
