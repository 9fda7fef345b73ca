package dev.dualctl.internal.study;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** The runs of one strategy on one plant, in the order of their seeds. */
public record ResultCell(String plant, String strategy, List<RunResult> runs) {
    /** The spread of a measure over the seeds at one step: its median, and its 15th and 85th percentiles. */
    public record Band(long step, double median, double low, double high) {}

    public Set<Measure> measures() {
        return runs.get(0).values().keySet();
    }

    /** The measure by which strategies are ranked. */
    public Measure headline() {
        return Measure.headline(measures()::contains);
    }

    public Interval mean(Measure measure) {
        return Interval.mean(finals(measure));
    }

    public Interval median(Measure measure) {
        return Interval.median(finals(measure));
    }

    public double max(Measure measure) {
        return StatUtils.max(finals(measure));
    }

    public long count(Predicate<RunResult> condition) {
        return runs.stream().filter(condition).count();
    }

    /** A measure along the runs. */
    public List<Band> curve(Measure measure) {
        List<RunResult.Checkpoint> first = runs.get(0).checkpoints();
        return IntStream.range(0, first.size())
                .mapToObj(index -> {
                    double[] values = at(measure, index);
                    return new Band(
                            first.get(index).step(),
                            StatUtils.percentile(values, 50),
                            StatUtils.percentile(values, 15),
                            StatUtils.percentile(values, 85));
                })
                .toList();
    }

    double[] finals(Measure measure) {
        return at(measure, runs.get(0).checkpoints().size() - 1);
    }

    private double[] at(Measure measure, int checkpoint) {
        return runs.stream()
                .mapToDouble(run -> run.checkpoints().get(checkpoint).values().getOrDefault(measure, Double.NaN))
                .toArray();
    }
}
