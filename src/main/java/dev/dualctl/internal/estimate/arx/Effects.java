package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What is known of the inputs' effects apart from the data in hand: which have been proved, and with which signs. */
final class Effects implements Stateful {
    /** An effect is not proved by fewer samples than this. */
    private static final int MIN_SAMPLES = 32;

    /** The log of the odds on a sign that was given or has been proved, and on one that is only presumed. */
    private static final double KNOWN_SIGN = 25;

    private static final double PRESUMED_SIGN = 5;

    /** A sign is proved at this many standard deviations. */
    private static final double SURE_SIGN = 3;

    private final IncrementLayout layout;
    private final Matrix givenSigns;
    private Matrix proved;
    private Matrix provedSigns;

    Effects(Settings settings) {
        layout = IncrementLayout.of(settings);
        givenSigns = settings.signs();
        proved = Matrix.zeros(layout.inputs(), 1);
        provedSigns = settings.pid().map(Effects::signsOf).orElse(givenSigns.times(0));
    }

    /** A PID that holds the plant has proved the sign of each input that it moves for one output alone. */
    private static Matrix signsOf(Settings.Pid pid) {
        Matrix gains = pid.kp().plus(pid.ki());
        return Matrix.of(
                        gains.rows(),
                        gains.columns(),
                        (j, i) -> Arrays.stream(gains.toRows()[j])
                                                .filter(gain -> gain != 0)
                                                .count()
                                        == 1
                                ? Math.signum(gains.get(j, i))
                                : 0)
                .transpose();
    }

    /** Keeps the effects that are beyond doubt. Feedback can hide one from later data, by tying the input to the outputs. */
    void learn(ArxEstimate estimate) {
        // A prior names the effects from the first step, and its plant may be unstable.
        boolean isGiven =
                estimate.equations().stream().anyMatch(one -> one.structure().usesPrior());
        if (isGiven || estimate.samples() >= MIN_SAMPLES) {
            know(estimate.effects());
        }
        // A load can be taken for any of the inputs, so with several a sign needs more.
        if (estimate.samples() >= (long) MIN_SAMPLES * layout.inputs()) {
            Matrix signs = provedSigns;
            provedSigns = Matrix.of(signs.rows(), signs.columns(), (i, j) -> {
                double effect = estimate.equations().get(i).lastingEffect(layout, j);
                return proved.get(j, 0) > 0 && Math.abs(effect) > SURE_SIGN ? Math.signum(effect) : signs.get(i, j);
            });
        }
    }

    /** Whether an estimate has reversed all the signs that were proved of an input. */
    boolean areContradictedBy(ArxEstimate estimate) {
        return IntStream.range(0, layout.inputs()).anyMatch(j -> {
            List<Integer> known = IntStream.range(0, layout.controlled())
                    .filter(i -> provedSigns.get(i, j) != 0)
                    .boxed()
                    .toList();
            return !known.isEmpty()
                    && known.stream()
                            .allMatch(i -> provedSigns.get(i, j)
                                            * estimate.equations().get(i).lastingEffect(layout, j)
                                    < 0);
        });
    }

    /** Of one input, or of {@link PlantChange#ALL}. */
    void forgetSigns(int input) {
        Matrix signs = provedSigns;
        provedSigns = Matrix.of(
                signs.rows(), signs.columns(), (i, j) -> input == PlantChange.ALL || input == j ? 0 : signs.get(i, j));
    }

    /** From the log of each input's Bayes factor, as a column. */
    void know(Matrix effects) {
        Matrix known = proved;
        proved = Matrix.of(
                known.rows(),
                1,
                (j, unused) -> effects.get(j, 0) > ArxEstimate.BEYOND_DOUBT ? effects.get(j, 0) : known.get(j, 0));
    }

    /** Whether any input has proved its effect. */
    boolean areProved() {
        return !proved.isZero();
    }

    /** The least that each input's effect is, as a column. */
    Matrix proved() {
        return proved;
    }

    /** The log of the odds that each input's effect on each output is positive. */
    Matrix signOdds(Matrix presumed) {
        return Matrix.of(givenSigns.rows(), givenSigns.columns(), (i, j) -> {
            double known = givenSigns.get(i, j) != 0 ? givenSigns.get(i, j) : provedSigns.get(i, j);
            return known != 0 ? KNOWN_SIGN * known : PRESUMED_SIGN * presumed.get(i, j);
        });
    }

    @Override
    public void declare(Archive archive) {
        proved = archive.matrix("proved", proved);
        provedSigns = archive.matrix("provedSigns", provedSigns);
    }
}
