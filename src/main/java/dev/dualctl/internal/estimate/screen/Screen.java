package dev.dualctl.internal.estimate.screen;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.StateHistory;
import dev.dualctl.internal.settings.Settings;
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
    private final int measured;

    /** What is believed of each measured signal and each input, newest first. While a reading repeats, this has its predictions. */
    private final double[][] past;

    private final double[] predictions;
    private final int rowSteps;
    private Predictor predictor;
    private int stepsToPause;

    public Screen(Settings settings) {
        measured = settings.stateCount();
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

    /**
     * Judges the readings of the next step.
     *
     * @param applied the input that led to them
     * @param standIns receives a prediction for each that is not believed, and NaN for the others
     */
    public void judge(double[] readings, double[] applied, double[] setpoint, double[] standIns) {
        for (int j = 0; j < applied.length; j++) {
            push(past[measured + j], applied[j]);
        }
        for (int i = 0; i < predictions.length; i++) {
            double predicted = predictor.predict(i, past);
            predictions[i] = Math.abs(predicted) < StateHistory.MAX_MAGNITUDE ? predicted : past[i][0];
        }
        for (int i = 0; i < measured; i++) {
            standIns[i] = i < predictions.length ? judge(i, readings[i], setpoint[i]) : Double.NaN;
            if (i >= predictions.length) {
                push(past[i], readings[i]);
            }
        }
        countPause();
    }

    /** In place of {@link #judge}, for the first readings and those after a break. The plant is taken to be at rest. */
    public void resume(double[] readings, double[] applied, double[] standIns) {
        for (int i = 0; i < measured; i++) {
            boolean isLive = i >= sensors.size() || sensors.get(i).resume(readings[i]) == SensorCheck.State.LIVE;
            standIns[i] = isLive ? Double.NaN : past[i][0];
            Arrays.fill(past[i], isLive ? readings[i] : standIns[i]);
        }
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
        archive.numbers("past", past);
        stepsToPause = archive.count("stepsToPause", stepsToPause);
        predictor = archive.value("predictor", predictor, Predictor.FORM);
    }
}
