package dev.dualctl.internal.web;

import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.web.Chart.Axis;
import dev.dualctl.internal.web.Chart.Scale;
import dev.dualctl.internal.web.Page.Fact;
import dev.dualctl.internal.web.Page.Layout;
import dev.dualctl.internal.web.Page.Section;
import dev.dualctl.internal.web.Series.Style;
import java.util.Arrays;
import java.util.List;
import org.HdrHistogram.Histogram;

/** How long the plant waited for its replies: second by second, and over the whole run. */
final class LatencyPanel implements Panel {
    private static final int POINTS_PER_NINE = 20;
    private static final double NANOS_PER_MICRO = 1e3;

    private final Histogram replies = new Histogram(2);
    private final Trace seconds = new Trace(3, PageJson.FULL_DETAIL);
    private long secondBegan;

    @Override
    public void accept(Entry entry) {
        if (entry instanceof Entry.Timing timing) {
            Histogram latency = timing.latency();
            replies.add(latency);
            seconds.add(secondBegan, micros(latency, 50), micros(latency, 99), micros(latency, 100));
            secondBegan = timing.step();
        }
    }

    @Override
    public List<Fact> facts() {
        return seconds.isEmpty()
                ? List.of()
                : List.of(Fact.of("Median reply", words(replies, 50), "p99 " + words(replies, 99)));
    }

    @Override
    public List<Section> sections(int detail) {
        if (seconds.isEmpty()) {
            return List.of();
        }
        Trace shown = seconds.thinned(detail);
        List<Series> series = List.of(
                Series.of("median", Style.HELD, shown, 0),
                Series.between("up to p99", Style.HELD_BAND, shown.x(), shown.low(0), shown.high(1)),
                Series.of("max", Style.FAINT, shown.x(), shown.high(2)));
        List<Chart> charts = List.of(
                Chart.overSteps("In each second", "µs", Scale.LOG, series),
                new Chart("By percentile", "µs", Axis.PERCENTILE, Scale.LOG, List.of(percentiles())));
        String note = "From reading a frame to sending its reply.";
        return List.of(new Section("Latency", note, Layout.HALF, charts, List.of()));
    }

    private Series percentiles() {
        double[] nines = new double[2 + (int) (POINTS_PER_NINE * Math.log10(1.0 + replies.getTotalCount()))];
        Arrays.setAll(nines, i -> (double) i / POINTS_PER_NINE);
        double[] values = Arrays.stream(nines)
                .map(x -> micros(replies, 100 * (1 - Math.pow(10, -x))))
                .toArray();
        return Series.of("", Style.LINE, nines, values);
    }

    private static double micros(Histogram nanos, double percentile) {
        return nanos.getValueAtPercentile(percentile) / NANOS_PER_MICRO;
    }

    private static String words(Histogram nanos, double percentile) {
        return Labels.duration((double) nanos.getValueAtPercentile(percentile));
    }
}
