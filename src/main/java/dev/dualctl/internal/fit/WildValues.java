package dev.dualctl.internal.fit;

import dev.dualctl.internal.base.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The samples of a recording that cannot be readings: sentinels such as −9999, and spikes. One of them can outweigh all the
 * rest in least squares. A pulse on an input that the plant answers is an experiment, so it stays, and so does the answer.
 */
final class WildValues {
    private static final int MIN_SAMPLES = 20;

    /** A sentinel lies this many ranges outside the usual one, and the spike of an input jumps by the next. */
    private static final double SENTINEL_RANGES = 3;

    private static final double INPUT_RANGES = 10;

    /** The spike of a measurement jumps by this many usual steps, and by half the usual range. */
    private static final double MEASURED_STEPS = 15;

    /** An answer comes within this many samples, and is steeper than anything else by the next factor. */
    private static final int ANSWER_SAMPLES = 64;

    private static final double ANSWER_FACTOR = 3;

    /** An input whose usual step is this share of its range may be all noise, apart from its pulses. */
    private static final double NOISY = 0.2;

    private final Samples samples;
    private final int measured;
    private final List<UsualValues> usual;

    /** For each signal, the indices of its wild samples. */
    private final List<BitSet> wild;

    private final BitSet any = new BitSet();

    WildValues(Samples samples, int measured, int inputs) {
        this.samples = samples;
        this.measured = measured;
        usual = UsualValues.of(samples, measured, measured + inputs);
        wild = Stream.generate(BitSet::new).limit(usual.size()).toList();
        if (samples.size() < MIN_SAMPLES || samples.size() > Integer.MAX_VALUE) {
            return;
        }
        List<BitSet> spikes = findSentinelsAndSpikes();
        for (int j = measured; j < usual.size(); j++) {
            wild.get(j).or(spikes.get(j));
            // An input that spends most of its time there is not wild either.
            if (!wild.get(j).isEmpty() && (2L * wild.get(j).cardinality() > samples.size() || isAnswered(j))) {
                wild.get(j).clear();
            }
        }
        BitSet afterPulses =
                spikes.subList(0, measured).stream().allMatch(BitSet::isEmpty) ? new BitSet() : afterPulses();
        for (int i = 0; i < measured; i++) {
            spikes.get(i).andNot(afterPulses);
            wild.get(i).or(spikes.get(i));
        }
        wild.forEach(any::or);
    }

    boolean contains(long index) {
        return index < Integer.MAX_VALUE && any.get((int) index);
    }

    /** One for each signal that has any. */
    List<String> warnings(List<String> names, String placeWord) {
        if (any.isEmpty()) {
            return List.of();
        }
        List<Places> places = Stream.generate(Places::new).limit(names.size()).toList();
        double[] first = new double[names.size()];
        samples.forEach((index, sample) -> {
            for (int j = 0; j < first.length && contains(index); j++) {
                if (wild.get(j).get((int) index)) {
                    first[j] = places.get(j).isEmpty() ? sample[j] : first[j];
                    places.get(j).add(samples.place(sample));
                }
            }
        });
        return IntStream.range(0, first.length)
                .filter(j -> !places.get(j).isEmpty())
                .mapToObj(j -> "a wild value of " + names.get(j) + " is set aside on "
                        + places.get(j).describe(placeWord) + ": " + Numbers.brief(first[j], 9)
                        + ", where most are between "
                        + Numbers.brief(usual.get(j).low(), 4) + " and "
                        + Numbers.brief(usual.get(j).high(), 4))
                .toList();
    }

    /** Marks the sentinels as wild, and returns the spikes among the other values. */
    private List<BitSet> findSentinelsAndSpikes() {
        SpikeFinder[] finders = new SpikeFinder[usual.size()];
        Arrays.setAll(finders, j -> new SpikeFinder(usual.get(j), minJump(j), j < measured));
        samples.forEach((index, sample) -> {
            for (int j = 0; j < finders.length; j++) {
                if (isSentinel(j, sample[j])) {
                    wild.get(j).set((int) index);
                } else {
                    finders[j].add((int) index, sample[j]);
                }
            }
        });
        return Arrays.stream(finders).map(SpikeFinder::finish).toList();
    }

    /** An input that is otherwise constant may be stepped to any value, such as a full scale of 32,767. */
    private boolean isSentinel(int signal, double value) {
        return UsualValues.couldBeSentinel(value)
                && usual.get(signal).distance(value)
                        > SENTINEL_RANGES * usual.get(signal).range()
                && (signal < measured
                        || usual.get(signal).move() > 0
                        || usual.get(signal).range() > 0
                        || Math.abs(value) >= 1e30);
    }

    private double minJump(int signal) {
        UsualValues of = usual.get(signal);
        return signal < measured
                ? Math.max(MEASURED_STEPS * Math.max(of.step(), of.move()), of.range() / 2)
                : INPUT_RANGES * Math.max(of.range(), of.move());
    }

    /**
     * Whether some measurement moves far more steeply just after an input's suspect values than it does elsewhere. What follows an
     * ordinary step of that input counts as elsewhere.
     */
    private boolean isAnswered(int input) {
        BitSet suspects = wild.get(input);
        UsualValues ordinary = usual.get(input);
        double minStep = ordinary.step() > NOISY * ordinary.range() ? Double.POSITIVE_INFINITY : ordinary.range() / 2;
        double[] after = new double[measured];
        double[] elsewhere = new double[measured];
        double[] last = new double[input + 1];
        long[] answerEnds = {-1};
        long[] samplesElsewhere = {0};
        samples.forEach((index, sample) -> {
            boolean suspect = suspects.get((int) index);
            // A whole row may be corrupt, so a jump that comes with the first suspect value is no answer to it.
            boolean counts = index > 0 && (!suspect || index <= answerEnds[0]);
            double[] steepest = index <= answerEnds[0] ? after : elsewhere;
            samplesElsewhere[0] += index <= answerEnds[0] ? 0 : 1;
            for (int i = 0; i < measured; i++) {
                double value = wild.get(i).get((int) index) || (index > 0 && !counts) ? last[i] : sample[i];
                steepest[i] = Math.max(steepest[i], counts ? Math.abs(value - last[i]) : 0);
                last[i] = value;
            }
            answerEnds[0] = suspect
                    ? index + ANSWER_SAMPLES
                    : Math.abs(sample[input] - last[input]) > minStep ? index : answerEnds[0];
            last[input] = suspect ? last[input] : sample[input];
        });
        return samplesElsewhere[0] >= MIN_SAMPLES / 2
                && IntStream.range(0, measured).anyMatch(i -> after[i] > ANSWER_FACTOR * elsewhere[i]);
    }

    /** The samples that closely follow one in which an input was far out of its usual range, and is believed. */
    private BitSet afterPulses() {
        BitSet after = new BitSet();
        samples.forEach((index, sample) -> {
            for (int j = measured; j < usual.size(); j++) {
                if (usual.get(j).distance(sample[j]) > usual.get(j).range()
                        && !wild.get(j).get((int) index)) {
                    after.set((int) index + 1, (int) Math.min(Integer.MAX_VALUE, index + 1 + ANSWER_SAMPLES));
                }
            }
        });
        return after;
    }
}
