package dev.dualctl;

import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * What the controller has learnt of the plant. It is immutable, and every matrix that it returns is a copy. A plant with
 * {@code states} has a {@link StateModel} until the data shows that they are not the whole state, and any other an {@link
 * OutputModel}.
 */
public sealed interface Model permits StateModel, OutputModel {
    /** {@return the estimate θ̂, with a row for each measured signal and a column for each regressor} */
    double[][] theta();

    /** {@return the same as a Commons Math matrix} */
    default RealMatrix thetaMatrix() {
        return MatrixUtils.createRealMatrix(theta());
    }

    /** {@return what each column of θ̂ multiplies} */
    List<String> regressors();

    /** {@return the number of steps that it was learnt from} */
    long samples();
}
