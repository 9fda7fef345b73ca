package dev.dualctl.internal.settings;

import dev.dualctl.internal.linalg.Matrix;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the plant must be kept within. The bounds are columns; an absent bound is infinite.
 *
 * @param inputRate the most that an input may change in one step
 * @param safeInput the input for a plant that we cannot see, or are leaving; also the input before the first step
 * @param fallback what takes over outside the state limits; empty to keep the feedback and only stop probing
 */
public record Limits(
        Matrix inputMin,
        Matrix inputMax,
        Matrix inputRate,
        Matrix stateMin,
        Matrix stateMax,
        Matrix safeInput,
        Optional<Fallback> fallback) {

    /** u = input − gain (x − setpoint). A constant fallback has a gain of zero. */
    public record Fallback(Matrix input, Matrix gain) {}

    public static Limits none(int states, int inputs) {
        return new Limits(
                filled(inputs, Double.NEGATIVE_INFINITY),
                filled(inputs, Double.POSITIVE_INFINITY),
                filled(inputs, Double.POSITIVE_INFINITY),
                filled(states, Double.NEGATIVE_INFINITY),
                filled(states, Double.POSITIVE_INFINITY),
                filled(inputs, 0),
                Optional.empty());
    }

    /** These limits for more states, which are free, or for fewer. */
    Limits onStates(int n) {
        int m = inputMin.rows();
        return new Limits(
                inputMin,
                inputMax,
                inputRate,
                stateMin.above(filled(n, Double.NEGATIVE_INFINITY)).padded(n, 1),
                stateMax.above(filled(n, Double.POSITIVE_INFINITY)).padded(n, 1),
                safeInput,
                fallback.map(given -> new Fallback(given.input, given.gain.padded(m, n))));
    }

    /** The nearest value to {@code value} within the range of an input. */
    public double clamp(int input, double value) {
        return Math.min(inputMax.get(input, 0), Math.max(inputMin.get(input, 0), value));
    }

    /** How far an input's ends are apart; infinite if it lacks one. */
    public double inputRange(int input) {
        return inputMax.get(input, 0) - inputMin.get(input, 0);
    }

    /** Whether any of these inputs is at an end of its range. */
    public boolean saturates(double[] input) {
        for (int i = 0; i < input.length; i++) {
            if (input[i] <= inputMin.get(i, 0) || input[i] >= inputMax.get(i, 0)) {
                return true;
            }
        }
        return false;
    }

    /** The safe input, within the range. */
    public double[] safe() {
        double[] safe = safeInput.toArray();
        Arrays.setAll(safe, i -> clamp(i, safe[i]));
        return safe;
    }

    /** Whether a value of a state is not outside its limits. */
    public boolean allows(int state, double value) {
        return !(value < stateMin.get(state, 0) || value > stateMax.get(state, 0));
    }

    /** The index of the first state outside its limits, or −1. */
    public int violatedState(double[] state) {
        for (int i = 0; i < state.length; i++) {
            if (!allows(i, state[i])) {
                return i;
            }
        }
        return -1;
    }

    private static Matrix filled(int size, double value) {
        return Matrix.of(size, 1, (i, j) -> value);
    }

    /** Whether there is any bound on an input, its rate or a measured signal. */
    public boolean areAny() {
        return Stream.of(inputMin, inputMax, inputRate, stateMin, stateMax)
                .flatMapToDouble(bounds -> Arrays.stream(bounds.toArray()))
                .anyMatch(Double::isFinite);
    }

    /** The least of each measured signal, and then of each input. */
    public Matrix signalMin() {
        return stateMin.above(inputMin);
    }

    public Matrix signalMax() {
        return stateMax.above(inputMax);
    }
}
