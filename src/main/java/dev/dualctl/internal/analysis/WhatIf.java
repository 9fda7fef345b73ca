package dev.dualctl.internal.analysis;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Runs another controller on the disturbances w = x⁺ − A x − B u − c that a model finds in a logged run. Where the run
 * has a break, the other one starts again from the logged state. The answer is only as good as the model.
 */
public final class WhatIf {
    /**
     * How one of the two runs went, with the logged run's weights and its own setpoint. The names are released JSON fields.
     *
     * @param rmsError each state's distance from the setpoint
     */
    public record Outcome(
            double cost,
            List<Double> rmsError,
            List<Double> peakError,
            List<Double> leastInput,
            List<Double> mostInput) {}

    /**
     * The two runs over the same steps.
     *
     * @param diverged whether the comparison ended early because the other run's state grew without bound
     */
    public record Comparison(long steps, boolean diverged, Outcome logged, Outcome other) {}

    private final LinearModel plant;
    private final Controller controller;
    private final Sample sample;
    private final Tally logged;
    private final Tally other;
    private final double[] loggedPrediction;
    private final double[] otherPrediction;

    private WhatIf(LinearModel plant, Settings loggedSettings, Settings otherSettings) {
        this.plant = plant;
        controller = new Controller(otherSettings, ControlListener.NONE);
        sample = controller.newSample();
        logged = new Tally(plant, loggedSettings);
        other = new Tally(plant, loggedSettings);
        loggedPrediction = new double[sample.state.length];
        otherPrediction = new double[sample.state.length];
    }

    /** Compares up to the end of the log or the other controller's horizon. */
    public static Comparison compare(LogReader log, Settings logged, Settings other, LinearModel plant) {
        if (other.stateCount() != logged.stateCount() || other.inputCount() != logged.inputCount()) {
            throw new BadInputException(
                    "the configuration has states=" + other.stateCount() + " inputs=" + other.inputCount()
                            + ", but the run has states=" + logged.stateCount() + " inputs=" + logged.inputCount());
        }
        WhatIf whatIf = new WhatIf(plant, logged, other);
        boolean bounded = true;
        for (Entry entry; bounded && !whatIf.controller.finished() && (entry = log.next()) != null; ) {
            bounded = !(entry instanceof Entry.Step step && step.usable()) || whatIf.follow(step);
        }
        if (whatIf.controller.steps() == 0) {
            throw new BadInputException("the log has no step to compare");
        }
        return new Comparison(whatIf.controller.steps(), !bounded, whatIf.logged.outcome(), whatIf.other.outcome());
    }

    /** The other controller's cost under each model that can be stabilised, rising. */
    public static List<Double> costsUnder(List<LinearModel> models, Path folder, Settings logged, Settings other) {
        return models.stream()
                .filter(model -> Lqr.solve(model.system(), logged.cost()).isPresent())
                .map(model -> {
                    try (LogReader log = LogReader.open(folder)) {
                        return compare(log, logged, other, model).other().cost();
                    }
                })
                .sorted()
                .toList();
    }

    private boolean follow(Entry.Step step) {
        boolean consecutive = step.action.consecutive && controller.steps() > 0;
        sample.reset(controller.steps());
        sample.interrupted = !consecutive;
        sample.hasSetpoint = step.sample.hasSetpoint;
        System.arraycopy(step.sample.setpoint, 0, sample.setpoint, 0, sample.setpoint.length);
        plant.predict(logged.state, step.sample.hasApplied ? step.sample.applied : logged.input, loggedPrediction);
        plant.predict(other.state, other.input, otherPrediction);
        // The logged state plus a difference, so that the same inputs give the same states to the bit.
        Arrays.setAll(
                sample.state, i -> step.sample.state[i] + (consecutive ? otherPrediction[i] - loggedPrediction[i] : 0));
        Action action = controller.step(sample);
        if (action.error != null) {
            return false;
        }
        logged.add(step.sample, step.action);
        other.add(sample, action);
        return true;
    }

    /** One run's sums, and its last state and input. */
    private static final class Tally {
        private final Regret regret;
        private final double[] state;
        private final double[] input;
        private final double[] squares;
        private final double[] peak;
        private final double[] min;
        private final double[] max;

        Tally(LinearModel plant, Settings settings) {
            regret = new Regret(plant, settings);
            state = new double[settings.stateCount()];
            input = new double[settings.inputCount()];
            squares = state.clone();
            peak = state.clone();
            min = input.clone();
            max = input.clone();
            Arrays.fill(min, Double.POSITIVE_INFINITY);
            Arrays.fill(max, Double.NEGATIVE_INFINITY);
        }

        void add(Sample sample, Action action) {
            regret.step(sample, action);
            for (int i = 0; i < state.length; i++) {
                state[i] = sample.state[i];
                double error = state[i] - action.setpoint[i];
                squares[i] += error * error;
                peak[i] = Math.max(peak[i], Math.abs(error));
            }
            for (int i = 0; i < input.length; i++) {
                input[i] = action.input[i];
                min[i] = Math.min(min[i], input[i]);
                max[i] = Math.max(max[i], input[i]);
            }
        }

        Outcome outcome() {
            double[] rms = Arrays.stream(squares)
                    .map(sum -> Math.sqrt(sum / regret.steps()))
                    .toArray();
            return new Outcome(regret.cost(), list(rms), list(peak), list(min), list(max));
        }

        private static List<Double> list(double[] values) {
            return Arrays.stream(values).boxed().toList();
        }
    }
}
