package dev.dualctl.internal.estimate.monitor;

import dev.dualctl.internal.estimate.ChiSquare;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.sense.RegressorLayout;

/**
 * The generalised likelihood ratio test for a step in the offset, as a new load causes. With whitened residuals e of
 * variance v, a step that began k rows ago explains
 *
 * <pre>G(k) = ‖Σ e/v‖² / Σ 1/v    of    S(k) = Σ ‖e‖²/v,    summed over the last k rows.</pre>
 */
public final class LoadStepDetector {
    /** A large load takes the plant where the model is less exact, so this share of it may stay unexplained. */
    private static final double MODEL_ERROR = 0.02;

    private LoadStepDetector() {}

    /**
     * How many rows ago the offset stepped, or 0 if no such step explains the residuals.
     *
     * @param suspectRows the latest rows, whose residuals must all be ordinary once the step is taken out
     */
    public static int age(ChangeDetector detector, RecentRows recent, RegressorLayout layout, int suspectRows) {
        int responses = detector.estimate().theta().rows();
        double[] sum = new double[responses];
        double[] total = new double[recent.size() + 1];
        double precision = 0;
        double explained = 0;
        int age = 0;
        for (int k = 1; k <= recent.size(); k++) {
            total[k] = total[k - 1] + detector.sizeOf(recent.row(k - 1));
            Kernels.add(sum, 1 / detector.variance(), detector.whiteResidual(), sum);
            precision += 1 / detector.variance();
            if (Kernels.dot(sum, sum) / precision > explained) {
                explained = Kernels.dot(sum, sum) / precision;
                age = k;
            }
        }
        int rows = Math.min(recent.size(), Math.max(age, suspectRows));
        boolean explains = age > 1
                && explained > ChiSquare.seldomExceeded(responses)
                && total[rows] - explained < ChiSquare.rarelyExceeded(responses * rows) + MODEL_ERROR * explained;
        return explains && !inputStepped(recent, layout, age) ? age : 0;
    }

    /** Whether an input made most of its recent movement just then, so that a wrong B is the likelier cause. */
    private static boolean inputStepped(RecentRows recent, RegressorLayout layout, int age) {
        for (int at = layout.input(); at < layout.response(); at++) {
            double then = 0;
            double total = 0;
            for (int k = 1; k < recent.size(); k++) {
                double move = recent.row(k - 1)[at] - recent.row(k)[at];
                then = k == age ? move * move : then;
                total += move * move;
            }
            if (then > total / 2) {
                return true;
            }
        }
        return false;
    }
}
