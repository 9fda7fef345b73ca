package dev.dualctl.internal.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;

class NoiseTest {
    @Test
    void aStepsNumbersDoNotDependOnWhatWasDrawnBefore() {
        Noise used = new Noise(7, Noise.Stream.PROBE);
        used.gaussian();
        assertThat(used.at(12).gaussian())
                .isEqualTo(new Noise(7, Noise.Stream.PROBE).at(12).gaussian());
    }

    @Test
    void drawsAreStandardNormalAndStreamsAreUncorrelated() {
        Noise probe = new Noise(1, Noise.Stream.PROBE);
        Noise disturbance = new Noise(1, Noise.Stream.DISTURBANCE);
        double[] a = IntStream.range(0, 20_000)
                .mapToDouble(t -> probe.at(t).gaussian())
                .toArray();
        double[] b = IntStream.range(0, 20_000)
                .mapToDouble(t -> disturbance.at(t).gaussian())
                .toArray();
        assertThat(new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(new NormalDistribution(), a))
                .isLessThan(0.014);
        assertThat(new PearsonsCorrelation().correlation(a, b)).isCloseTo(0, within(0.025));
    }
}
