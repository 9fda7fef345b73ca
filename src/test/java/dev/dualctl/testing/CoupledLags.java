package dev.dualctl.testing;

import dev.dualctl.Command;
import dev.dualctl.Measurement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import reactor.core.publisher.Flux;

/** Coupled lags behind dead times, as many outputs as inputs, which a library run controls. */
public final class CoupledLags {
    private final Random noise = new Random(1);
    private final double[] outputs;
    private final Deque<double[]> pipe = new ArrayDeque<>();
    private long t;

    /** Each step's outputs, and then its inputs. */
    public final List<double[]> rows = new ArrayList<>();

    public CoupledLags(int size, int delay) {
        outputs = new double[size];
        IntStream.range(0, delay).forEach(step -> pipe.add(new double[size]));
    }

    /** The next measurements, for as long as they are subscribed to. */
    public Flux<Measurement> measurements(int steps) {
        return Flux.range(0, steps)
                .hide()
                .map(unused -> Measurement.of(
                        t++,
                        Arrays.stream(outputs)
                                .map(y -> y + 0.01 * noise.nextGaussian())
                                .toArray()));
    }

    public void apply(Command command) {
        rows.add(DoubleStream.concat(Arrays.stream(outputs), Arrays.stream(command.input()))
                .toArray());
        pipe.add(command.input());
        double[] acting = pipe.remove();
        double sum = Arrays.stream(acting).sum();
        Arrays.setAll(outputs, i -> 0.9 * outputs[i] + 0.1 * (acting[i] + 0.3 * (sum - acting[i]) / outputs.length));
    }

    public void run(Function<Flux<Measurement>, Flux<Command>> controller, int steps) {
        measurements(steps).transform(controller).doOnNext(this::apply).blockLast();
    }

    /** One column of the rows, from a step on. */
    public List<Double> since(int step, int column) {
        return rows.stream().skip(step).map(row -> row[column]).toList();
    }
}
