package dev.dualctl.internal.fit;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Measured transitions of a plant, which can be gone through more than once. Samples with a wild value are left out. */
public final class Recording implements AutoCloseable {
    /** Receives transitions in the order of time. */
    @FunctionalInterface
    public interface Visitor {
        /**
         * Receives one transition.
         *
         * @param row (1, x, u, x⁺), reused by the next call
         * @param continues whether x is the x⁺ of the transition before
         */
        void transition(double[] row, boolean continues);
    }

    /**
     * What a recording is of.
     *
     * @param placeWord what a sample's place is called: a line, a row or a step
     * @param period the time between samples, where the source shows it
     * @param warnings what was left out or guessed, and why
     */
    record Origin(
            Path source,
            String placeWord,
            List<String> states,
            List<String> inputs,
            OptionalDouble period,
            List<String> warnings) {}

    private final Origin origin;
    private final Samples samples;
    private final WildValues wild;

    Recording(Origin origin, Samples samples) {
        this.origin = origin;
        this.samples = samples;
        wild = new WildValues(samples, origin.states.size(), origin.inputs.size());
    }

    public Path source() {
        return origin.source;
    }

    public List<String> states() {
        return origin.states;
    }

    public List<String> inputs() {
        return origin.inputs;
    }

    /** The states' and then the inputs'. */
    List<String> names() {
        return Stream.concat(states().stream(), inputs().stream()).toList();
    }

    public OptionalDouble period() {
        return origin.period;
    }

    public List<String> warnings() {
        return Stream.concat(origin.warnings.stream(), wild.warnings(names(), origin.placeWord).stream())
                .toList();
    }

    /** The number of transitions. */
    public long size() {
        long[] count = {0};
        forEach((row, continues) -> count[0]++);
        return count[0];
    }

    public void forEach(Visitor visitor) {
        samples.forEach(new Samples.Visitor() {
            private final int states = states().size();
            private final int signals = states + inputs().size();
            private final double[] row = new double[1 + signals + states];

            /** How many usable samples in a row have come before this one. */
            private int unbroken;

            @Override
            public void sample(long index, double[] sample) {
                boolean usable = !wild.contains(index);
                unbroken = usable && samples.follows(sample) ? unbroken : 0;
                if (unbroken > 0) {
                    row[0] = 1;
                    System.arraycopy(sample, 0, row, 1 + signals, states);
                    visitor.transition(row, unbroken > 1);
                }
                System.arraycopy(sample, 0, row, 1, signals);
                unbroken = usable ? Math.min(2, unbroken + 1) : 0;
            }
        });
    }

    @Override
    public void close() {
        samples.close();
    }

    /** Of consecutive samples in memory, each of which has the measured signals and then the inputs. */
    public static Recording of(List<String> states, List<String> inputs, List<double[]> rows) {
        Samples samples = new Samples(states.size() + inputs.size());
        for (int t = 0; t < rows.size(); t++) {
            samples.add(rows.get(t), t, t > 0);
        }
        return new Recording(
                new Origin(Path.of("run"), "step", states, inputs, OptionalDouble.empty(), List.of()), samples);
    }
}
