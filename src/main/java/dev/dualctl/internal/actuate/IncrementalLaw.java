package dev.dualctl.internal.actuate;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.Observation;
import dev.dualctl.internal.settings.Settings;

/**
 * Output feedback with integral action, on the vector ξ of {@code Increments}:
 *
 * <pre>ū = u_t−1 − H ξ,    u = ū − K ξ + η + v.</pre>
 *
 * ū is the input that will hold the setpoint under the present load. The observer is part of H and K, as weights on the
 * past, so the law has no state of its own: a change of law needs no hand-over, and since the past holds the inputs that
 * were really applied, nothing winds up at a limit. The probes η and v are those of a {@link LinearLaw}.
 *
 * @param target H
 * @param reach for each input, the least and the most that it may be beside the safe one
 */
public record IncrementalLaw(
        long origin, Policy policy, Matrix target, Matrix periodic, Matrix reach, Constraints constraints)
        implements ControlLaw {
    /** A law with no bounds but the limits. */
    public IncrementalLaw(long origin, Policy policy, Matrix target, Matrix periodic) {
        this(origin, policy, target, periodic, unbounded(target.rows()), Constraints.NONE);
    }

    /** The reach of such a law. */
    public static Matrix unbounded(int inputs) {
        return Matrix.of(inputs, 2, (i, j) -> j == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    }

    @Override
    public ControlLaw with(Constraints planned) {
        return new IncrementalLaw(origin, policy, target, periodic, reach, planned);
    }

    @Override
    public ControlLaw with(long newOrigin, Policy newPolicy, Matrix newPeriodic) {
        return new IncrementalLaw(newOrigin, newPolicy, target, newPeriodic, reach, constraints);
    }

    /** Sets {@code input} to ū. Allocates nothing. */
    public void hold(double[] increments, double[] safeInput, double[] input) {
        int levels = increments.length - input.length;
        for (int j = 0; j < input.length; j++) {
            input[j] = safeInput[j] + increments[levels + j];
        }
        target.addProduct(-1, increments, input);
    }

    @Override
    public Evaluator evaluator(Settings settings, Observation observation) {
        Evaluator feedback = new LinearLaw(origin, policy, target, periodic).evaluator(settings, observation);
        double[] increments = observation.increments().vector();
        double[] safeInput = settings.limits().safe();
        double[] holding = new double[safeInput.length];
        return new Evaluator() {
            @Override
            public double[] signals() {
                return increments;
            }

            @Override
            public void aim(double[] into) {
                int outputs = into.length - holding.length;
                System.arraycopy(observation.reference(), 0, into, 0, settings.stateCount());
                hold(increments, safeInput, holding);
                for (int j = 0; j < holding.length; j++) {
                    into[outputs + j] = settings.limits().clamp(j, Double.isNaN(holding[j]) ? 0 : holding[j]);
                }
            }

            @Override
            public void addTo(double[] input, long step, double[] deviation, boolean quiet, double[] probe) {
                // The cost is taken about a ū within the limits, but K was made for ū as it is.
                System.arraycopy(holding, 0, input, 0, input.length);
                feedback.addTo(input, step, increments, quiet, probe);
                for (int j = 0; j < input.length && !constraints.plansForReach(); j++) {
                    input[j] = Math.max(
                            safeInput[j] + reach.get(j, 0), Math.min(safeInput[j] + reach.get(j, 1), input[j]));
                }
            }
        };
    }
}
