package dev.dualctl.internal.supervise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.LinearLaw;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.supervise.Supervisor.Reversion;
import dev.dualctl.internal.supervise.Supervisor.State;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class SupervisorTest {
    private static final String START = "start: {gain: 0.5}";
    private static final String PRIOR = "prior: {A: 1, B: 1}";

    /** A supervisor that is given the gain 0.5, has no model, and sees a state that stays where it is put. */
    private static final class Script {
        final Settings settings;
        final Supervisor supervisor;
        final List<Reversion> reversions = new ArrayList<>();
        double gain;
        double setpoint;
        long step;

        Script(String keys) {
            settings = ControllerFile.parse(
                            "{states: 1, inputs: 1, cost: {Q: 1, R: 1}, " + keys + "}", Path.of("script"))
                    .settings();
            supervisor = new Supervisor(settings, new double[0], law -> Optional.empty());
            adopt(0.5);
        }

        Script adopt(double next) {
            gain = next;
            Policy policy = Policy.of(Policy.Segment.quiet(1, Matrix.column(gain)));
            supervisor.adopted(new LinearLaw(step, policy, Matrix.zeros(2, 2), Matrix.zeros(1, 0)), null);
            return this;
        }

        Script hold(double x, int steps) {
            for (int i = 0; i < steps; i++) {
                Action action = new Action(1, 1);
                action.step = step++;
                action.input[0] = settings.limits().clamp(0, -gain * x);
                action.cost = x * x;
                double[] state = {x};
                supervisor.acted(state, new double[] {setpoint, 1}, action);
                Reversion reversion = supervisor.observe(new double[4], state, Verdict.AS_EXPECTED, false, step);
                if (reversion != null) {
                    reversions.add(reversion);
                    gain = reversion.law().steadyGain().get(0, 0);
                }
            }
            return this;
        }

        State state() {
            return supervisor.status().state();
        }
    }

    @Test
    void aLawThatDoesWorseGivesWayToTheLatestProvenOneAndThatToTheGivenOne() {
        Script script = new Script(START).hold(1, 30).adopt(1).hold(1, 30).adopt(3);
        assertThat(script.hold(100, 3).gain).isEqualTo(1);
        assertThat(script.state()).isEqualTo(State.DWELLING);
        assertThat(script.hold(100, 3).gain).isEqualTo(0.5);
        assertThat(script.reversions).extracting(Reversion::toGiven).containsExactly(false, true);
    }

    @Test
    void eachReversionDoublesTheDwellAndHalvesTheTrust() {
        Script script = new Script(START).hold(1, 30);
        for (int dwell = 20; dwell <= 80; dwell *= 2) {
            assertThat(script.adopt(3).hold(100, 3).hold(1, dwell - 1).state()).isEqualTo(State.DWELLING);
            assertThat(script.hold(1, 1).state()).isEqualTo(State.WATCHING);
            assertThat(script.supervisor.status().trust()).isEqualTo(10.0 / dwell);
            script.hold(1, 300);
        }
    }

    @Test
    void aCostThatRisesUnderTheProvenLawIsADisturbanceOnceAndAFailureTwice() {
        Script script = new Script(START).hold(1, 30);
        assertThat(script.hold(100, 10).state()).isEqualTo(State.DISTURBED);
        assertThat(script.supervisor.givenLawHolds()).isTrue();
        assertThat(script.hold(1e4, 10).state()).isEqualTo(State.FAILING);
        assertThat(script.supervisor.givenLawHolds()).isFalse();
        assertThat(script.adopt(1).hold(1, 30).adopt(1.1).state()).isEqualTo(State.WATCHING);
        assertThat(script.reversions).isEmpty();
    }

    @Test
    void noLawIsTakenBackWhileAllWouldHoldTheInputAtItsLimit() {
        Script script = new Script(START + ", limits: {input: {min: -2, max: 2}}");
        script.hold(1, 30).adopt(1).hold(1, 30).adopt(3).hold(100, 200);
        assertThat(script.reversions).isEmpty();
    }

    @Test
    void aPriorsRegulatorDwellsUntilItsCostIsKnownUnlessThatGrowsAndItIsRefuted() {
        Script script = new Script(PRIOR).hold(1, 5);
        assertThat(script.supervisor.status().keepsProven(law -> true)).isTrue();
        assertThat(script.hold(10, 1).state()).isEqualTo(State.GROWING);
        assertThat(script.supervisor.status().keepsProven(law -> false)).isTrue();
        assertThat(script.supervisor.status().keepsProven(law -> true)).isFalse();

        SupervisorStatus measured = new Script(PRIOR).hold(1, 20).supervisor.status();
        assertThat(measured.state()).isEqualTo(State.WATCHING);
        assertThat(measured.provenCost()).isEqualTo(1);
    }

    @Test
    void inAShortRunAPriorsRegulatorSoonGivesWayAndIsNotTakenForProven() {
        SupervisorStatus status =
                new Script(PRIOR + ", horizon: 200").hold(1, 8).supervisor.status();
        assertThat(status.state()).isEqualTo(State.WATCHING);
        assertThat(status.proven().map(ControlLaw::steadyGain)).isEmpty();
    }

    @Test
    void aPriorsRegulatorIsInTransitForABoundedTimeAfterANewSetpoint() {
        Script script = new Script(PRIOR).hold(1, 30);
        assertThat(script.supervisor.status().inTransit()).isFalse();
        script.setpoint = 3;
        script.supervisor.setpointMoved(new double[] {3, 1});
        assertThat(script.hold(1, 1).supervisor.status().inTransit()).isTrue();
        assertThat(script.hold(1, 50).supervisor.status().inTransit()).isFalse();
    }

    @Test
    void aQueryChangesNothing() {
        Script asked = new Script(START);
        Script left = new Script(START);
        for (int t = 1; t < 200; t++) {
            asked.hold(t, 1).supervisor.status();
            left.hold(t, 1);
        }
        assertThat(asked.supervisor)
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .isEqualTo(left.supervisor);
    }
}
