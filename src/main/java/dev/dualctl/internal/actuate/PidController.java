package dev.dualctl.internal.actuate;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.sense.Observation;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import java.util.Arrays;

/**
 * The controller that the run starts from: u = ū + kp e + kd Δe, with ū = safe + ki Σe. The sum stops while it would push an
 * input further into its limit. Under any other controller it follows that one, so that it can take over without a bump.
 * It allocates nothing in a step.
 */
public final class PidController implements Stateful {
    private final Settings settings;
    private final Settings.Pid gains;
    private final Observation observation;
    private final ControlLaw linear;

    private final double[] error;
    private final double[] change;

    /** kp e + kd Δe. */
    private final double[] proportional;

    /** ū before this step, with this step's error, and for the next. */
    private final double[] sum;

    private final double[] holding;
    private final double[] nextSum;

    PidController(Settings settings, Observation observation) {
        this.settings = settings;
        this.observation = observation;
        gains = settings.pid().orElseThrow();
        linear = law(settings);
        error = new double[settings.stateCount()];
        change = new double[error.length];
        nextSum = settings.initialInput();
        proportional = new double[nextSum.length];
        sum = new double[nextSum.length];
        holding = new double[nextSum.length];
    }

    /**
     * The law that stands for it in designs, in supervision and in the log. The two agree while the setpoint stays and no input
     * is at a limit, since ū = u_t−1 − kp e_t−1 − kd Δe_t−1 + ki e_t.
     */
    public static ControlLaw law(Settings settings) {
        Settings.Pid gains = settings.pid().orElseThrow();
        IncrementLayout layout = IncrementLayout.of(settings);
        Matrix gain = layout.onErrors(gains.kp()).plus(layout.onIncrements(gains.kd(), 0));
        Matrix target = layout.onErrors(gains.ki().minus(gains.kp()))
                .plus(layout.onIncrements(gains.kp(), 0))
                .minus(layout.onIncrements(gains.kd(), 1));
        return new IncrementalLaw(0, Policy.of(Policy.Segment.quiet(1, gain)), target, Matrix.zeros(gain.rows(), 0));
    }

    boolean isMeantBy(ControlLaw law) {
        return law.hasFeedbackOf(linear);
    }

    /** Takes in a usable sample. */
    void observe(Sample sample) {
        for (int j = 0; j < sum.length; j++) {
            sum[j] = sample.isManual(j) && sample.hasApplied ? sample.applied[j] - proportional[j] : nextSum[j];
        }
        for (int i = 0; i < error.length; i++) {
            double now = observation.reference()[i] - sample.state[i];
            change[i] = observation.isConsecutive() ? now - error[i] : 0;
            error[i] = now;
        }
        Arrays.fill(proportional, 0);
        gains.kp().addProduct(1, error, proportional);
        gains.kd().addProduct(1, change, proportional);
        Kernels.copy(sum, holding);
        gains.ki().addProduct(1, error, holding);
    }

    /** Notes its own answer, from which the sum is taken anew, so that a replay finds it again after a gap. */
    void answered(Action action, double[] last) {
        Limits limits = settings.limits();
        for (int j = 0; j < sum.length; j++) {
            double sent = action.input[j];
            boolean limited = sent <= limits.inputMin().get(j, 0)
                    || sent >= limits.inputMax().get(j, 0)
                    || Math.abs(sent - last[j]) + 2 * Math.ulp(sent)
                            >= limits.inputRate().get(j, 0);
            boolean windsUp = (holding[j] + proportional[j] - sent) * (holding[j] - sum[j]) > 0;
            nextSum[j] = !limited ? sent - action.probe[j] - proportional[j] : windsUp ? sum[j] : holding[j];
        }
    }

    /** Notes the ū of another law, which is the tail of {@code target}. */
    void follow(double[] target) {
        System.arraycopy(target, target.length - nextSum.length, nextSum, 0, nextSum.length);
    }

    /** Its feedback with a law's probe. */
    ControlLaw.Evaluator evaluator(ControlLaw law) {
        ControlLaw.Evaluator probing = law.evaluator(settings, observation);
        return new ControlLaw.Evaluator() {
            @Override
            public double[] signals() {
                return probing.signals();
            }

            @Override
            public void aim(double[] target) {
                System.arraycopy(observation.reference(), 0, target, 0, error.length);
                for (int j = 0; j < holding.length; j++) {
                    target[error.length + j] = settings.limits().clamp(j, holding[j]);
                }
            }

            @Override
            public void addTo(double[] input, long step, double[] deviation, boolean quiet, double[] probe) {
                probing.addTo(input, step, deviation, quiet, probe);
                for (int j = 0; j < input.length; j++) {
                    input[j] = holding[j] + proportional[j] + probe[j];
                }
            }
        };
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("error", error);
        archive.numbers("change", change);
        archive.numbers("proportional", proportional);
        archive.numbers("sum", sum);
        archive.numbers("holding", holding);
        archive.numbers("nextSum", nextSum);
    }
}
