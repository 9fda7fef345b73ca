package dev.dualctl;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

/** Feeds a controller one measurement at a time. A command is computed on the thread that delivers its measurement, so it is there on return. */
final class Stepper {
    private final Sinks.Many<Measurement> measurements = Sinks.many().unicast().onBackpressureBuffer();
    private @Nullable Command command;
    private @Nullable Throwable failure;

    Stepper(Function<Flux<Measurement>, Flux<Command>> controller) {
        var unused =
                measurements.asFlux().transform(controller).subscribe(next -> command = next, error -> failure = error);
    }

    Command step(Measurement measurement) {
        command = null;
        var unused = measurements.tryEmitNext(measurement);
        Command answer = command;
        if (answer == null) {
            throw failure == null ? new IllegalStateException("the run has ended") : Exceptions.propagate(failure);
        }
        return answer;
    }

    void close() {
        var unused = measurements.tryEmitComplete();
    }
}
