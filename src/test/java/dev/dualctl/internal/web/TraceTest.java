package dev.dualctl.internal.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TraceTest {
    @Property(tries = 200, seed = "1")
    void eachRowHoldsTheExtremesOfExactlyTheValuesThatItCovers(
            @ForAll @IntRange(min = 1, max = 5000) int count,
            @ForAll @IntRange(min = 8, max = 300) int detail,
            @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] values = random.doubles(count, -1, 1).toArray();
        double[] steps = new double[count];
        Trace trace = new Trace(1, 2 * detail);
        long step = 0;
        for (int i = 0; i < count; i++) {
            step += random.nextInt(100) == 0 ? 1 + random.nextInt(100_000) : 1;
            steps[i] = (double) step;
            trace.add(step, values[i]);
        }

        Trace shown = trace.thinned(detail);

        double[] x = shown.x();
        double[] low = new double[x.length];
        double[] high = new double[x.length];
        for (int row = 0; row < x.length; row++) {
            int to = row + 1 < x.length ? Arrays.binarySearch(steps, x[row + 1]) : count;
            var covered = Arrays.stream(values, Arrays.binarySearch(steps, x[row]), to)
                    .summaryStatistics();
            low[row] = covered.getMin();
            high[row] = covered.getMax();
        }
        assertThat(x).hasSizeLessThanOrEqualTo(detail).startsWith(steps[0]);
        assertThat(shown.low(0)).isEqualTo(low);
        assertThat(shown.high(0)).isEqualTo(high);
    }

    @Test
    void theStartAndTheEndKeepEveryStep() {
        Trace trace = new Trace(0, 32);
        for (int step = 0; step < 100_000; step++) {
            trace.add(step);
        }

        assertThat(trace.thinned(32).x()).startsWith(0, 1, 2, 3).endsWith(99_996, 99_997, 99_998, 99_999);
    }

    @Test
    void aLoneEventBetweenTwoBurstsKeepsItsPlace() {
        Trace trace = new Trace(0, 32);
        for (int i = 0; i <= 20_000; i++) {
            trace.add(i < 10_000 ? i : i == 10_000 ? 500_000 : 1_000_000 + i);
        }

        assertThat(trace.thinned(32).x()).contains(500_000);
    }
}
