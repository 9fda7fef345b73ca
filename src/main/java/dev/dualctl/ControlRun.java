package dev.dualctl;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.BufferOverflowStrategy;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;
import reactor.util.function.Tuple2;

/**
 * One run of an {@link AdaptiveController}, which can be watched while it turns measurements into commands.
 *
 * <pre>{@code
 * ControlRun run = controller.newRun();
 * run.events().ofType(Event.Alarm.class).subscribe(alarm -> System.err.println(alarm.message()));
 * measurements.transform(run).subscribe(actuator::apply);
 * }</pre>
 *
 * <p>It begins when its commands are subscribed to, which can happen only once. A caller with a loop of its own uses {@link #step} instead.
 */
public final class ControlRun implements Function<Flux<Measurement>, Flux<Command>> {
    /** How many events may wait for one subscriber. */
    private static final int BACKLOG = 1024;

    private final Supplier<EmbeddedRun> opener;
    private final AtomicBoolean begun = new AtomicBoolean();
    private final Sinks.Many<Event> events = Sinks.many().multicast().directBestEffort();
    private volatile Supplier<Optional<Snapshot>> present = Optional::empty;
    private volatile @Nullable EmbeddedRun running;
    private @Nullable Stepper stepper;

    ControlRun(Supplier<EmbeddedRun> opener) {
        this.opener = opener;
    }

    /**
     * {@return the designs, reversions, alarms and faults from the time of subscribing, until the run ends} Each subscriber is
     * called on a thread of its own, so a slow one holds up neither the loop nor the others. If it falls more than 1,024 events
     * behind, it gets an {@link Event.Missed} in place of the oldest.
     */
    public Flux<Event> events() {
        return Flux.defer(() -> {
            long[] expected = {0};
            return events.asFlux()
                    .index()
                    .onBackpressureBuffer(BACKLOG, BufferOverflowStrategy.DROP_OLDEST)
                    .concatMapIterable(numbered -> afterAnyGap(numbered, expected), 1)
                    .publishOn(Schedulers.boundedElastic(), 1);
        });
    }

    /** {@return the law, the model and the prediction as of the last command, or nothing before the first} Any thread may ask, also after the end. */
    public Optional<Snapshot> snapshot() {
        return present.get();
    }

    /**
     * Goes on under another cost, limits, setpoint, horizon, {@code forgetting}, {@code valid} or {@code maxMissing}, with all that has been learnt. Any thread may call it.
     * The change takes effect at the next measurement, with an {@link Event.Info} of the kind {@code settings-changed}. A horizon that has
     * passed by then changes nothing, and raises the alarm {@code settings-refused}.
     *
     * @param settings a controller with the new settings; its times and its log are not used
     * @throws IllegalArgumentException if any other setting differs, such as the signals. The run goes on as it was.
     * @throws IllegalStateException if the run has not begun, or has ended
     */
    public void reconfigure(AdaptiveController settings) {
        EmbeddedRun run = running;
        if (run == null) {
            throw new IllegalStateException("the run has not begun");
        }
        run.reconfigure(settings.config());
    }

    /**
     * Answers one measurement, in place of a {@code Flux}. The first call begins the run, and {@link #close} ends it. One thread at a time may call it.
     *
     * @param measurement the next one
     * @return its command
     * @throws IllegalStateException if the run has ended, as at its horizon, or has been subscribed to
     */
    public Command step(Measurement measurement) {
        stepper = stepper == null ? new Stepper(this) : stepper;
        return stepper.step(measurement);
    }

    /** Ends a run that {@link #step} began, and closes its log. Any other run ends with its {@code Flux}. */
    public void close() {
        if (stepper != null) {
            stepper.close();
        }
    }

    @Override
    public Flux<Command> apply(Flux<Measurement> measurements) {
        return Flux.using(this::begin, run -> run.answer(measurements), EmbeddedRun::close);
    }

    private EmbeddedRun begin() {
        if (begun.getAndSet(true)) {
            throw new IllegalStateException("a ControlRun can be subscribed to only once; call newRun for another");
        }
        try {
            EmbeddedRun run = opener.get();
            present = run.start(events::tryEmitNext, events::tryEmitComplete);
            running = run;
            return run;
        } catch (RuntimeException e) {
            var unused = events.tryEmitComplete();
            throw e;
        }
    }

    private static List<Event> afterAnyGap(Tuple2<Long, Event> numbered, long[] expected) {
        long missed = numbered.getT1() - expected[0];
        expected[0] = numbered.getT1() + 1;
        Event event = numbered.getT2();
        return missed == 0 ? List.of(event) : List.of(new Event.Missed(event.step(), missed), event);
    }
}
