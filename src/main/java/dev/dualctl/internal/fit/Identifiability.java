package dev.dualctl.internal.fit;

import static java.util.stream.Collectors.joining;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.linalg.Matrix;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Says in plain words which columns of A and B the data cannot identify. */
final class Identifiability {
    /** Below this share of its own, a signal is as good as a combination of the others. */
    private static final double NEARLY_DEPENDENT = 1e-3;

    /** Beyond this share, an input has a life of its own even if its steps are coarse. */
    private static final double MOSTLY_DEPENDENT = 0.4;

    private final Regression regression;
    private final Supplier<Rounding> rounding;
    private final List<String> names;
    private final int states;
    private final Matrix theta;
    private final Matrix errors;

    Identifiability(Regression regression, Recording recording, long transitions) {
        rounding = () -> new Rounding(recording, transitions);
        this.regression = regression;
        names = recording.names();
        states = recording.states().size();
        theta = regression.model().system().theta();
        errors = regression.standardErrors();
    }

    List<String> warnings() {
        return IntStream.rangeClosed(1, names.size())
                .boxed()
                .flatMap(j -> warning(j).stream())
                .toList();
    }

    private Optional<String> warning(int j) {
        String name = names.get(j - 1);
        boolean input = j > states;
        String column = "its column of " + (input ? "B" : "A");
        if (regression.isConstant(j)) {
            return Optional.of(
                    regression.mean(j) == 0
                            ? name + " is always 0, so " + column + " cannot be identified; it is set to 0"
                            : name + " is constant at " + Numbers.brief(regression.mean(j)) + ", so " + column
                                    + " cannot be identified apart from the offset; it is set to 0");
        }
        if (regression.ownShare(j) < NEARLY_DEPENDENT || (input && differsByRounding(j))) {
            List<Integer> others = regression.explainers(j);
            String cause =
                    input && others.stream().anyMatch(k -> k <= states) ? ", as under feedback with no probing" : "";
            return Optional.of(name + " moves only together with "
                    + others.stream().map(k -> names.get(k - 1)).collect(joining(", ")) + cause + ", so " + column
                    + " cannot be identified apart from theirs"
                    + (regression.isKept(j) ? "; trust none of them alone" : "; it is set to 0"));
        }
        if (input && IntStream.range(0, states).allMatch(i -> Math.abs(theta.get(i, j - 1)) < 2 * errors.get(i, j))) {
            return Optional.of(name + " has no effect that stands out from the noise, so not even the signs in "
                    + column + " can be identified; move it more, or for longer");
        }
        return Optional.empty();
    }

    private boolean differsByRounding(int j) {
        return regression.ownShare(j) < MOSTLY_DEPENDENT
                && rounding.get().explains(regression.errorWeights(j), regression.ownDeviation(j));
    }
}
