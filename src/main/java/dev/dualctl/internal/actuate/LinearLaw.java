package dev.dualctl.internal.actuate;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.Observation;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;

/**
 * The law of log formats 1 and 2, whose arithmetic is frozen. At k steps after the origin,
 *
 * <pre>u = ū − K_k (s − s̄) + η_k + v_(k mod p),</pre>
 *
 * where the target maps (r, 1), for the setpoint r, to (s̄, ū), the policy gives K and the covariance of η, and v is one of p periodic inputs. The probe η is binary: as
 * informative as normal noise of its covariance, and bounded.
 */
public record LinearLaw(long origin, Policy policy, Matrix target, Matrix periodic, Constraints constraints)
        implements ControlLaw {
    /** A law that is only clipped, as all of format 1 are. */
    public LinearLaw(long origin, Policy policy, Matrix target, Matrix periodic) {
        this(origin, policy, target, periodic, Constraints.NONE);
    }

    @Override
    public ControlLaw with(Constraints planned) {
        return new LinearLaw(origin, policy, target, periodic, planned);
    }

    @Override
    public ControlLaw with(long newOrigin, Policy newPolicy, Matrix newPeriodic) {
        return new LinearLaw(newOrigin, newPolicy, target, newPeriodic, constraints);
    }

    @Override
    public Evaluator evaluator(Settings settings, Observation observation) {
        return new Evaluator() {
            private final Noise noise = new Noise(settings.seed(), Noise.Stream.PROBE);
            private final double[] signs = new double[steadyGain().rows()];
            private Matrix probeRoot = Matrix.zeros(signs.length, signs.length);
            private int index = -1;
            private long end = origin;

            @Override
            public double[] signals() {
                return observation.state();
            }

            @Override
            public void aim(double[] into) {
                Arrays.fill(into, 0);
                target.addProduct(1, observation.reference(), into);
            }

            @Override
            public void addTo(double[] input, long step, double[] deviation, boolean quiet, double[] probe) {
                if (quiet) {
                    steadyGain().addProduct(-1, deviation, input);
                    return;
                }
                advanceTo(step).gain().addProduct(-1, deviation, input);
                noise.at(step);
                for (int i = 0; i < signs.length; i++) {
                    signs[i] = noise.sign();
                }
                probeRoot.addProduct(1, signs, probe);
                int period = periodic.columns();
                for (int i = 0; i < input.length; i++) {
                    probe[i] += period == 0 ? 0 : periodic.get(i, Math.floorMod(step - origin, period));
                    input[i] += probe[i];
                }
            }

            private Policy.Segment advanceTo(long step) {
                while (index < 0 || (step >= end && index < policy.segments().size() - 1)) {
                    Policy.Segment next = policy.segments().get(++index);
                    end += next.steps();
                    probeRoot = next.probe().isZero() ? next.probe() : Symmetric.root(next.probe());
                }
                return policy.segments().get(index);
            }
        };
    }
}
