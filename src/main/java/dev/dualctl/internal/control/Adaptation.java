package dev.dualctl.internal.control;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.Actuator;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.LimitChange;
import dev.dualctl.internal.alarm.ModelAlarms;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Estimator.Verdict;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.sense.Observation;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.UpdateSchedule;
import dev.dualctl.internal.strategy.identify.EnergyBudget;
import dev.dualctl.internal.strategy.output.Outlook;
import dev.dualctl.internal.strategy.start.StallWatch;
import dev.dualctl.internal.strategy.start.Start;
import dev.dualctl.internal.strategy.test.InputSpan;
import dev.dualctl.internal.supervise.CostForecast;
import dev.dualctl.internal.supervise.Supervisor;
import dev.dualctl.internal.update.Design;
import dev.dualctl.internal.update.Design.Cause;
import dev.dualctl.internal.update.DesignRequest;
import dev.dualctl.internal.update.UpdateTrigger;
import java.util.Optional;

/** The part of a controller that depends on its kind of model: the estimator and the designs. */
sealed interface Adaptation extends Stateful permits StateAdaptation, OutputAdaptation {
    /** The parts that do not. */
    record Loop(
            Settings settings,
            Observation observation,
            Actuator actuator,
            Supervisor supervisor,
            UpdateTrigger updates,
            EnergyBudget budget,
            Start start,
            StallWatch stalls,
            InputSpan span,
            ModelAlarms alarms) {
        long step() {
            return observation.steps();
        }

        /** Acts on what a row did to the estimate. */
        void hear(Verdict verdict) {
            updates.hear(verdict, step());
            alarms.judged(verdict, step());
            if (verdict == Verdict.CONTRADICTED) {
                stalls.modelChanged();
            }
        }

        /** Takes in an answer, and returns whether the model keeps an input at its limit in vain. */
        boolean hasStalled(Action action, long window) {
            if (start.isTesting()) {
                stalls.modelChanged();
            }
            return !observation.isManual()
                    && !start.isTesting()
                    && stalls.observe(observation.state(), observation.reference(), action, window);
        }

        /** The model is dropped, and a step test begins from where the inputs are. */
        void startAnew() {
            updates.beginAgain(step());
            supervisor.modelReplaced();
            stalls.modelChanged();
            start.restart(observation.lastInput());
        }
    }

    /** Whether a sample's setpoint is a reason to design again. */
    boolean isNewSetpoint(double[] setpoint);

    default void setpointMoved() {}

    /** Manual control has ended with the last step. */
    default void takeOver() {}

    /** Whether a reading is to be held between a sensor's reports, for the model to learn so. Otherwise the model predicts it. */
    default boolean learnsHolds() {
        return false;
    }

    /** A sensor reports only every few steps. */
    default void reportsSeldom() {}

    /** A reading is not believed, and the rows that led up to that may have been wrong too. */
    default void skip() {}

    /** Learns from the sample just observed. The verdict is {@code SET_ASIDE} if the step says nothing about the law. */
    Verdict learn(Sample sample);

    /** Whether the residuals look as under a new load that is not yet certain. */
    default boolean suspectsLoad() {
        return false;
    }

    default boolean suspendsProbing() {
        return false;
    }

    /** This one, or another that takes over because the data has outgrown this kind of model. */
    default Adaptation successor() {
        return this;
    }

    /** A copy of all that a design needs, which is expected to take {@code designDelay} steps. */
    DesignRequest request(Cause cause, UpdateSchedule schedule, long designDelay);

    /** The setpoints and loads that a law should be good for. */
    Outlook outlook();

    /** A design takes effect. */
    void expect(Design design);

    /** What the estimate in use expects of a law; nothing if there is none, or the law does not stabilise it. */
    Optional<CostForecast> forecast(ControlLaw law);

    /** The estimate of the last design that had one, whichever kind this is. */
    default Optional<Estimate> estimateInUse() {
        return Optional.empty();
    }

    default Optional<ArxEstimate> predictorInUse() {
        return Optional.empty();
    }

    /** A logged predictor with the errors that the present data gives it, if it can. */
    default Optional<ArxEstimate> withErrors(ArxEstimate logged) {
        return Optional.empty();
    }

    /** Converts any law that it keeps to other limits. */
    default void carryOver(LimitChange limits) {}

    /** Notes the answer to a usable sample. */
    default void acted(Action action) {}
}
