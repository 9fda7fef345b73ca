package dev.dualctl.internal.analysis;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.LogReader;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.sense.StateHistory;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs another controller on the disturbances of a logged run, by {@link Superposition}. The answer is only as good as the model.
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

    private final Superposition difference;
    private final Controller controller;
    private final Sample sample;
    private final Settings loggedSettings;

    /** The logged sample, with what stood in for any missing reading. */
    private final Sample whole;

    private final Tally logged;
    private final Tally other;

    private WhatIf(KnownPlant plant, Settings loggedSettings, Settings otherSettings) {
        difference = plant.superposition(loggedSettings);
        controller = new Controller(otherSettings, ControlListener.NONE);
        sample = controller.newSample();
        whole = controller.newSample();
        this.loggedSettings = loggedSettings;
        logged = new Tally(plant, loggedSettings);
        other = new Tally(plant, loggedSettings);
    }

    /** Compares up to the end of the log or the other controller's horizon. */
    public static Comparison compare(LogReader log, Settings logged, Settings other, KnownPlant plant) {
        if (other.stateCount() != logged.stateCount()
                || other.disturbances() != logged.disturbances()
                || other.inputCount() != logged.inputCount()) {
            throw new BadInputException("the configuration has states=" + other.stateCount() + " inputs="
                    + other.inputCount() + ", but the run has states=" + logged.stateCount() + " inputs="
                    + logged.inputCount()
                    + (other.disturbances() + logged.disturbances() > 0
                            ? ", of which disturbances=" + other.disturbances() + " and " + logged.disturbances()
                            : ""));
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

    /** The other controller's cost under each model that has a best controller, rising. */
    public static List<Double> costsUnder(List<KnownPlant> models, Path folder, Settings logged, Settings other) {
        return models.stream()
                .flatMap(model -> {
                    try (LogReader log = LogReader.open(folder)) {
                        return Stream.of(
                                compare(log, logged, other, model).other().cost());
                    } catch (BadInputException unstabilisable) {
                        return Stream.empty();
                    }
                })
                .sorted()
                .toList();
    }

    private boolean follow(Entry.Step step) {
        boolean consecutive = step.action.consecutive && controller.steps() > 0;
        sample.reset(controller.steps());
        sample.interrupted = !consecutive;
        // Where the beginning of the log is gone, so is the frame that gave the setpoint.
        boolean inherits = controller.steps() == 0
                && step.action.step > 0
                && !Matrix.column(step.action.setpoint).isZero();
        sample.hasSetpoint = step.sample.hasSetpoint || inherits;
        Kernels.copy(inherits ? step.action.setpoint : step.sample.setpoint, sample.setpoint);
        whole.set(step.sample);
        Arrays.setAll(
                whole.state,
                i -> StateHistory.isReading(loggedSettings, i, whole.state[i]) ? whole.state[i] : step.believed(i));
        Kernels.copy(whole.state, sample.state);
        if (controller.steps() > 0) {
            double[] applied = step.sample.hasApplied ? step.sample.applied : logged.input;
            difference.advance(whole, step.action, applied, other.input, sample.state);
        }
        Action action = controller.step(sample);
        if (action.error != null) {
            return false;
        }
        logged.add(whole, step.action);
        other.add(sample, action);
        return true;
    }

    /** One run's sums, and its last input. */
    private static final class Tally {
        private final Regret regret;

        private final double[] input;
        private final double[] squares;
        private final double[] peak;
        private final double[] min;
        private final double[] max;

        Tally(KnownPlant plant, Settings settings) {
            regret = plant.regret(settings);

            input = new double[settings.inputCount()];
            squares = new double[settings.stateCount()];
            peak = squares.clone();
            min = input.clone();
            max = input.clone();
            Arrays.fill(min, Double.POSITIVE_INFINITY);
            Arrays.fill(max, Double.NEGATIVE_INFINITY);
        }

        void add(Sample sample, Action action) {
            regret.step(sample, action);
            for (int i = 0; i < peak.length; i++) {
                double error = sample.state[i] - action.setpoint[i];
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
