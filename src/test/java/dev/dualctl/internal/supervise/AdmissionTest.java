package dev.dualctl.internal.supervise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.LinearLaw;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.strategy.Plan;
import dev.dualctl.internal.strategy.PlanningContext;
import dev.dualctl.internal.supervise.Supervisor.State;
import dev.dualctl.testing.ScalarPosterior;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class AdmissionTest {
    private static final double PROVEN_COST = 2;
    private static final ControlLaw PROVEN = new LinearLaw(
            0, Policy.of(Policy.Segment.quiet(1, Matrix.column(0.2))), Matrix.zeros(2, 2), Matrix.zeros(1, 0));
    private static final PlanningContext SURE = ScalarPosterior.of(0.9, 0.01, 1, 0.01);

    private static Policy.Segment admitted(PlanningContext now, double trust, double gain, double probe) {
        SupervisorStatus status = new SupervisorStatus(
                State.WATCHING, Optional.of(PROVEN), Optional.of(PROVEN), PROVEN_COST, trust, false);
        Plan plan = Plan.of(Policy.of(new Policy.Segment(30, Matrix.column(gain), Matrix.column(probe))));
        return new Admission(now, status, false)
                .admit(plan, Optional.empty(), 1000)
                .policy()
                .segments()
                .get(0);
    }

    @Test
    void aGainThatIsSafeOnThePlausibleModelsGoesAsFarAsItIsTrusted() {
        assertThat(admitted(SURE, 1, 1.8, 0).gain().get(0, 0)).isEqualTo(1.8);
        assertThat(admitted(SURE, 0.25, 1.8, 0).gain().get(0, 0)).isCloseTo(0.6, within(1e-12));
    }

    @Test
    void aGainThatManyPlausibleModelsCannotBearGoesHalfTheWay() {
        assertThat(admitted(ScalarPosterior.of(0.9, 0.01, 1, 0.2), 1, 1.8, 0)
                        .gain()
                        .get(0, 0))
                .isCloseTo(1, within(1e-12));
    }

    @Test
    void untilAnInputShowsAnEffectTheProvenGainStaysAndProbes() {
        Policy.Segment kept = admitted(ScalarPosterior.of(0.9, 0.01, 1, 1), 1, 0.6, 0);
        assertThat(kept.gain()).isEqualTo(PROVEN.steadyGain());
        assertThat(kept.probe().get(0, 0)).isPositive();
    }

    @Test
    void aProbeCostsNoMoreThanAStepOfTheProvenLaw() {
        Matrix price = SURE.lqr().inputPrice(SURE.system(), SURE.cost());
        assertThat(price.dot(admitted(SURE, 1, 0.6, 100).probe())).isCloseTo(PROVEN_COST, within(1e-9));
    }

    /** The data is 100 rows about the origin, with signals of size 0.1. */
    @Test
    void theTrustRegionEndsWhereTheDataIsWorthTenRows() {
        Estimate estimate = new Estimate(
                Matrix.column(0, 0.5, 0.5).transpose(),
                Matrix.diagonal(new double[] {10, 1, 1}),
                Matrix.identity(1),
                100,
                true);
        assertThat(TrustRegion.contains(estimate, Matrix.column(0.2, 0.2))).isTrue();
        assertThat(TrustRegion.contains(estimate, Matrix.column(0.2, 0.3))).isFalse();
    }
}
