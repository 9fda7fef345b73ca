package dev.dualctl.internal.estimate.screen;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.StateHistory;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.ValidRange;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Has a {@link SensorCheck} judge each reading, and puts the model's prediction in the place of one that is not believed. The
 * law then controls the model until the sensor is back, which takes the inputs to where they hold the setpoint. It
 * allocates nothing.
 */
public final class Screen implements Stateful {
    private final List<SensorCheck> sensors;
    private final MissingReadings missing;
    private final ValidRange valid;
    private final int measured;

    /** What is believed of each measured signal and each input, newest first. While a reading repeats, this has its predictions. */
    private final double[][] past;

    private final double[] predictions;
    private final int rowSteps;
    private Predictor predictor;
    private int stepsToPause;

    public Screen(Settings settings) {
        measured = settings.stateCount();
        missing = new MissingReadings(settings);
        valid = settings.valid();
        rowSteps = settings.history() + 2;
        Matrix units = Models.tolerances(settings.cost());
        // A measured disturbance may step and rest as it likes.
        sensors = IntStream.range(0, settings.controlled().size())
                .mapToObj(i -> new SensorCheck(
                        settings.tracks(i) ? units.get(i, 0) : Double.POSITIVE_INFINITY,
                        settings.prior().isPresent()))
                .collect(Collectors.toList());
        past = new double[measured + settings.inputCount()][Math.max(settings.history(), settings.lags()) + 1];
        predictions = new double[sensors.size()];
        predictor = Predictor.persistence(measured, settings.inputCount());
    }

    public void expect(Predictor newest) {
        predictor = newest;
    }

    /** Takes in a frame's values before they are judged, and returns whether none has been missing for too long. */
    public boolean admits(double[] values) {
        return missing.admit(values);
    }

    /**
     * The settings to design for. A held reading is like a dead time only while the inputs are slow beside the reports, so moving one by its tolerance
     * is to take about as long as the longest usual wait for a tracked signal.
     */
    public Settings paced(Settings settings) {
        long steps = IntStream.range(0, sensors.size())
                .filter(settings::tracks)
                .mapToLong(missing::usualSteps)
                .max()
                .orElse(0);
        return steps == 0
                ? settings
                : settings.toBuilder()
                        .moveWeights(Matrix.of(
                                settings.inputCount(),
                                1,
                                (j, unused) -> Math.max(
                                        settings.moveWeights().get(j, 0),
                                        (double) steps
                                                * Math.sqrt(settings.cost().r().get(j, j)))))
                        .build();
    }

    /** Whether a sensor reports only every few steps. */
    public boolean isBetweenReports() {
        for (int i = 0; i < sensors.size(); i++) {
            if (missing.isBetweenReports(i)) {
                return true;
            }
        }
        return false;
    }

    /** Whether a signal has been missing for longer than is usual for it. */
    public boolean isOverdue(int signal) {
        return missing.isOverdue(signal);
    }

    /**
     * Judges the readings that were last admitted, as those of the next step.
     *
     * @param applied the input that led to them
     * @param holds whether the last reading is to stand in between a sensor's usual reports. The model then learns that as part of the plant.
     * @param standIns receives a prediction for each that is missing or not believed, and NaN for the others
     */
    public void judge(double[] applied, double[] setpoint, boolean holds, double[] standIns) {
        for (int j = 0; j < applied.length; j++) {
            push(past[measured + j], applied[j]);
        }
        for (int i = 0; i < predictions.length; i++) {
            double predicted = predictor.predict(i, past);
            predictions[i] = Math.abs(predicted) < StateHistory.MAX_MAGNITUDE ? predicted : past[i][0];
        }
        for (int i = 0; i < measured; i++) {
            if (i >= predictions.length) {
                push(past[i], missing.last(i));
                standIns[i] = Double.NaN;
            } else if (holds && missing.isBetweenReports(i)) {
                // A reading that we hold says nothing of its sensor.
                standIns[i] = sensors.get(i).state() == SensorCheck.State.LIVE ? missing.last(i) : past[i][0];
                push(past[i], standIns[i]);
            } else if (missing.isMissing(i)) {
                sensors.get(i).miss();
                push(past[i], predictions[i]);
                standIns[i] = predictions[i];
            } else {
                standIns[i] = judge(i, missing.last(i), setpoint[i]);
            }
        }
        complete(standIns);
        countPause();
    }

    /** In place of {@link #judge}, for the first readings and those after a break. The plant is taken to be at rest. */
    public void resume(double[] applied, double[] standIns) {
        for (int i = 0; i < measured; i++) {
            boolean staysMissing =
                    i < sensors.size() && missing.isMissing(i) && sensors.get(i).state() == SensorCheck.State.MISSING;
            boolean isLive = !staysMissing
                    && (i >= sensors.size() || sensors.get(i).resume(missing.last(i)) == SensorCheck.State.LIVE);
            standIns[i] = isLive ? Double.NaN : past[i][0];
            Arrays.fill(past[i], isLive ? missing.last(i) : standIns[i]);
        }
        complete(standIns);
        for (int j = 0; j < applied.length; j++) {
            Arrays.fill(past[measured + j], applied[j]);
        }
        countPause();
    }

    /**
     * Whether nothing is to be learnt or tried at this step, for a row that has a stand-in in it. One sensor that stays out does not
     * stop that for good, as long as another is live.
     */
    public boolean pausesLearning() {
        return stepsToPause > 0;
    }

    /** One for each measured signal but the disturbances. */
    public List<SensorCheck> sensors() {
        return sensors;
    }

    private double judge(int signal, double reading, double setpoint) {
        SensorCheck sensor = sensors.get(signal);
        double[] own = past[signal];
        boolean wasLive = sensor.state() == SensorCheck.State.LIVE;
        double before = wasLive ? sensor.reading() : own[0];
        int repeated = (int) Math.min(own.length, sensor.repeats());
        boolean isLive = sensor.judge(reading, before, predictions[signal], predictor.noise(signal), setpoint)
                == SensorCheck.State.LIVE;
        if (wasLive && sensor.repeats() == 0) {
            // The repeated readings were sound.
            Arrays.fill(own, 0, repeated, before);
            predictions[signal] = repeated > 0 ? before : predictions[signal];
        } else if (!wasLive && isLive) {
            // The stand-ins had the right shape, if not the right level.
            for (int lag = 0; lag < own.length; lag++) {
                own[lag] += reading - predictions[signal];
            }
        }
        push(own, isLive && (sensor.repeats() == 0 || !wasLive) ? reading : predictions[signal]);
        return isLive ? Double.NaN : predictions[signal];
    }

    /** A missing reading that is not predicted is held, and a prediction must pass for a reading. */
    private void complete(double[] standIns) {
        for (int i = 0; i < measured; i++) {
            standIns[i] =
                    Double.isNaN(standIns[i]) && missing.isMissing(i) ? missing.last(i) : valid.nearest(i, standIns[i]);
        }
    }

    private void countPause() {
        boolean anyLive = false;
        boolean anyNewlyOut = false;
        for (int i = 0; i < sensors.size(); i++) {
            boolean isLive = sensors.get(i).state() == SensorCheck.State.LIVE;
            anyLive |= isLive;
            anyNewlyOut |= !isLive && sensors.get(i).stepsInState() < SensorCheck.MAX_DOUBT;
        }
        stepsToPause = anyNewlyOut || !anyLive ? rowSteps : Math.max(0, stepsToPause - 1);
    }

    private static void push(double[] values, double newest) {
        System.arraycopy(values, 0, values, 1, values.length - 1);
        values[0] = newest;
    }

    @Override
    public void declare(Archive archive) {
        archive.parts("sensors", sensors);
        archive.part("missing", missing);
        archive.numbers("past", past);
        stepsToPause = archive.count("stepsToPause", stepsToPause);
        predictor = archive.value("predictor", predictor, Predictor.FORM);
    }
}
