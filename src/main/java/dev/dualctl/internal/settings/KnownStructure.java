package dev.dualctl.internal.settings;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.ZeroOrderHold;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

/**
 * A model of which only some numbers are uncertain: [A B] = nominal + Σ pᵢ Eᵢ.
 *
 * @param nominal [A B] as it was given
 * @param sampleTime in seconds, if all the matrices are those of ẋ = A x + B u
 * @param deviation the standard deviation of each entry, with 0 for one that is known or only moves with a parameter
 */
public record KnownStructure(Matrix nominal, OptionalDouble sampleTime, Matrix deviation, List<Parameter> parameters) {
    /** The most uncertain entries and parameters. The designer's work grows with the cube of their number. */
    public static final int MAX_UNKNOWNS = 200;

    /**
     * One uncertain number.
     *
     * @param value what it is in the nominal model
     * @param effect E: how [A B] moves with it
     */
    public record Parameter(String name, double value, Matrix effect, double deviation) {}

    public KnownStructure {
        parameters = List.copyOf(parameters);
    }

    /** The parameters, and then the uncertain entries by rows. Those have names such as A[2,1]. */
    public List<Parameter> unknowns() {
        int n = nominal.rows();
        List<Parameter> all = new ArrayList<>(parameters);
        for (int at = 0; at < n * nominal.columns(); at++) {
            int row = at / nominal.columns();
            int column = at % nominal.columns();
            if (deviation.get(row, column) > 0) {
                all.add(new Parameter(
                        (column < n ? "A[" : "B[") + (row + 1) + "," + (column < n ? column + 1 : column - n + 1) + "]",
                        nominal.get(row, column),
                        Matrix.of(n, nominal.columns(), (i, j) -> i == row && j == column ? 1 : 0),
                        deviation.get(row, column)));
            }
        }
        return all;
    }

    /** The model of one step, for matrices in the form of the nominal ones. */
    public Matrix sampled(Matrix theta) {
        return sampleTime.isEmpty()
                ? theta
                : ZeroOrderHold.sample(LinearSystem.of(theta), sampleTime.getAsDouble())
                        .theta();
    }

    /** The same in other units, which scale the rows and columns of every matrix. */
    public KnownStructure mapped(UnaryOperator<Matrix> scaling) {
        return new KnownStructure(
                scaling.apply(nominal),
                sampleTime,
                scaling.apply(deviation),
                parameters.stream()
                        .map(one -> new Parameter(one.name, one.value, scaling.apply(one.effect), one.deviation))
                        .toList());
    }
}
