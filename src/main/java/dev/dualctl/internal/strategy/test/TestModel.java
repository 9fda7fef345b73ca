package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Matrix;
import java.util.List;

/**
 * An estimate under a law, as a plant test sees it. Its signals are the measured ones and then the inputs. Its parameters belong to
 * regressions, and are scaled so that the present information on each is I.
 */
public interface TestModel {
    /**
     * One equation of the model at one frequency.
     *
     * @param excitation Γ: how the regressors answer a probe, in standard deviations of the equation's noise
     * @param scatter for each signal, the power that this noise gives it. The equation's error acts as that noise does.
     */
    @SuppressWarnings("ArrayRecordComponent") // only read, and never compared
    record Channel(int regression, ComplexMatrix excitation, double[] scatter) {}

    /** How the signals, and each equation, answer a probe that is added to the inputs. */
    record Response(ComplexMatrix signals, List<Channel> channels) {}

    /**
     * One regression's part Tr(weight Λ⁻¹) of the squared relative error.
     *
     * @param fromNoise the information that a step gives with no probe
     */
    record Loss(Matrix weight, Matrix fromNoise) {}

    /** In radians a step. */
    Response at(double frequency);

    List<Loss> losses();

    /** Where the signals come to rest with no probe, as a column. */
    Matrix rest();

    /** Where the first signals are now, as a column. It may lack the inputs. */
    Matrix now();

    /** Whether the plant would run away without feedback. */
    boolean isUnstable();
}
