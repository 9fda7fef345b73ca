package dev.dualctl.internal.study.everyday;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The scores of many runs, summed up. */
public record Tally(int runs, Ratios costRatio, Ratios laterCostRatio, long lost) {
    /** One ratio over the runs, with the seed of the worst. */
    public record Ratios(double geometricMean, double shareOver2, double worst, long worstSeed) {
        static Ratios of(List<Score> scores, ToDoubleFunction<Score> ratio) {
            Score worst = scores.stream().max(Comparator.comparingDouble(ratio)).orElseThrow();
            double meanLog = scores.stream()
                    .mapToDouble(ratio)
                    .map(StrictMath::log)
                    .average()
                    .orElseThrow();
            long over = scores.stream()
                    .mapToDouble(ratio)
                    .filter(value -> value > 2)
                    .count();
            return new Ratios(
                    StrictMath.exp(meanLog), (double) over / scores.size(), ratio.applyAsDouble(worst), worst.seed());
        }
    }

    public static Tally of(List<Score> scores) {
        return new Tally(
                scores.size(),
                Ratios.of(scores, Score::costRatio),
                Ratios.of(scores, Score::laterCostRatio),
                scores.stream().filter(Score::lost).count());
    }
}
