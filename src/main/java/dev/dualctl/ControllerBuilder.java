package dev.dualctl;

import dev.dualctl.internal.config.KeyTree;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Configures a controller without YAML. Each method sets a key of a controller file, and has that key's meaning and default.
 * States or outputs, inputs, and a cost or tolerances are required. Matrices are arrays of rows, and are copied.
 *
 * <pre>{@code
 * AdaptiveController controller = AdaptiveController.builder()
 *         .outputs("temperature").outputTolerance(0.5)
 *         .inputs("heater").inputTolerance(20)
 *         .inputLimits(new double[] {0}, new double[] {100})
 *         .setpoint(60)
 *         .build();
 * }</pre>
 */
public final class ControllerBuilder {
    private final KeyTree keys = new KeyTree();

    private final List<Map<String, Object>> parameters = new ArrayList<>();

    ControllerBuilder() {}

    /**
     * Names what is measured, if that is the whole state.
     *
     * @param names one for each
     * @return this
     */
    public ControllerBuilder states(String... names) {
        return set("states", List.of(names));
    }

    /**
     * Names what is measured, if that is not the whole state, as with most sensors.
     *
     * @param names one for each
     * @return this
     */
    public ControllerBuilder outputs(String... names) {
        return set("outputs", List.of(names));
    }

    /**
     * Names what the controller moves.
     *
     * @param names one for each
     * @return this
     */
    public ControllerBuilder inputs(String... names) {
        return set("inputs", List.of(names));
    }

    /**
     * Names the measured signals that act on the plant and cannot be moved.
     *
     * @param names one for each
     * @return this
     */
    public ControllerBuilder disturbances(String... names) {
        return set("disturbances", List.of(names));
    }

    /**
     * Sets the cost xᵀQ x + uᵀR u of a step, in place of tolerances.
     *
     * @param q on the states or outputs; positive semidefinite
     * @param r on the inputs; positive definite
     * @return this
     */
    public ControllerBuilder cost(double[][] q, double[][] r) {
        return set("cost.Q", q).set("cost.R", r);
    }

    /**
     * Sets Q by the error of each state that costs 1.
     *
     * @param errors infinite for one that costs nothing
     * @return this
     */
    public ControllerBuilder stateTolerance(double... errors) {
        return set("cost.stateTolerance", errors);
    }

    /**
     * Sets Q by the error of each output that costs 1.
     *
     * @param errors infinite for one that costs nothing
     * @return this
     */
    public ControllerBuilder outputTolerance(double... errors) {
        return set("cost.outputTolerance", errors);
    }

    /**
     * Sets R by the effort of each input that costs 1.
     *
     * @param efforts about the input that holds the setpoint
     * @return this
     */
    public ControllerBuilder inputTolerance(double... efforts) {
        return set("cost.inputTolerance", efforts);
    }

    /**
     * Adds a cost on moving the inputs.
     *
     * @param moves the change in one step that costs 1
     * @return this
     */
    public ControllerBuilder moveTolerance(double... moves) {
        return set("cost.moveTolerance", moves);
    }

    /**
     * Says where spare freedom should take the inputs.
     *
     * @param values one for each input, within its limits, or infinite for no preference
     * @return this
     */
    public ControllerBuilder preferredInput(double... values) {
        return set("cost.preferredInput", values);
    }

    /**
     * Sets what to hold until a measurement brings another setpoint.
     *
     * @param values one for each state or output, and infinite for one that is not tracked
     * @return this
     */
    public ControllerBuilder setpoint(double... values) {
        return set("setpoint", values);
    }

    /**
     * Marks the states or outputs that are angles.
     *
     * @param periods of each angle, and infinite for any other signal
     * @return this
     */
    public ControllerBuilder wrap(double... periods) {
        return set("wrap", periods);
    }

    /**
     * Sets the range that the inputs never leave.
     *
     * @param min infinite for none
     * @param max likewise
     * @return this
     */
    public ControllerBuilder inputLimits(double[] min, double[] max) {
        return set("limits.input.min", min).set("limits.input.max", max);
    }

    /**
     * Limits how fast the inputs move.
     *
     * @param moves the most in one step
     * @return this
     */
    public ControllerBuilder inputRate(double... moves) {
        return set("limits.input.rate", moves);
    }

    /**
     * Sets the input that is sent when measurements keep failing. A run begins there, unless it has a {@link #startInput}.
     *
     * @param values within the limits
     * @return this
     */
    public ControllerBuilder safeInput(double... values) {
        return set("limits.input.safe", values);
    }

    /**
     * Sets the range of the states that the controller plans for, and outside which it raises an alarm.
     *
     * @param min infinite for none
     * @param max likewise
     * @return this
     */
    public ControllerBuilder stateLimits(double[] min, double[] max) {
        return set("limits.state.min", min).set("limits.state.max", max);
    }

    /**
     * Sets the same for the outputs.
     *
     * @param min infinite for none
     * @param max likewise
     * @return this
     */
    public ControllerBuilder outputLimits(double[] min, double[] max) {
        return set("limits.output.min", min).set("limits.output.max", max);
    }

    /**
     * Sets the readings that a working sensor can give. Any other counts as missing.
     *
     * @param min for each state or output, and then for each disturbance if you wish; infinite for none
     * @param max likewise
     * @return this
     */
    public ControllerBuilder valid(double[] min, double[] max) {
        return set("valid.min", min).set("valid.max", max);
    }

    /**
     * Lets control go on while a reading is missing. Without this, such a measurement is refused.
     *
     * @param steps for each state or output, and then for each disturbance if you wish: how many of its readings in a row may be missing
     * @return this
     */
    public ControllerBuilder maxMissing(int... steps) {
        return set("maxMissing", Arrays.stream(steps).asDoubleStream().toArray());
    }

    /**
     * Says where the inputs are at the start, if not at the safe input.
     *
     * @param values within the limits
     * @return this
     */
    public ControllerBuilder startInput(double... values) {
        return set("start.input", values);
    }

    /**
     * Sets the size of the first test move.
     *
     * @param sizes one for each input; positive
     * @return this
     */
    public ControllerBuilder startMove(double... sizes) {
        return set("start.move", sizes);
    }

    /**
     * Starts from a gain that is known to stabilise the plant.
     *
     * @param gain K, for u = −K x
     * @return this
     */
    public ControllerBuilder startGain(double[][] gain) {
        return set("start.gain", gain);
    }

    /**
     * Starts from the PID that runs the plant today: u = safe + kp e + ki Σe + kd Δe, per step.
     *
     * @param kp a row for each input
     * @param ki likewise
     * @param kd likewise
     * @return this
     */
    public ControllerBuilder startPid(double[][] kp, double[][] ki, double[][] kd) {
        return set("start.pid.kp", kp).set("start.pid.ki", ki).set("start.pid.kd", kd);
    }

    /**
     * Starts from a model x⁺ = A x + B u of the measured signals.
     *
     * @param a A
     * @param b B
     * @param error how far off the entries of A − I and B may be, as a share such as 0.3
     * @return this
     */
    public ControllerBuilder prior(double[][] a, double[][] b, double error) {
        keys.remove("prior.file", "prior.deviation.A", "prior.deviation.B", "prior.parameters");
        parameters.clear();
        return set("prior.A", a).set("prior.B", b).set("prior.error", error);
    }

    /**
     * Starts from a model x⁺ = A x + B u of the states, of which some entries are known exactly.
     *
     * @param a A
     * @param b B
     * @param deviationOfA the standard deviation of each entry of A, with 0 for one that is known or only moves with a parameter
     * @param deviationOfB the same for B
     * @return this
     */
    public ControllerBuilder prior(double[][] a, double[][] b, double[][] deviationOfA, double[][] deviationOfB) {
        keys.remove("prior.file", "prior.error");
        return set("prior.A", a)
                .set("prior.B", b)
                .set("prior.deviation.A", deviationOfA)
                .set("prior.deviation.B", deviationOfB);
    }

    /**
     * Adds a physical parameter, such as an inverse mass, to a prior with deviations or in a file.
     *
     * @param name what {@link StateModel#parameters} calls it
     * @param value what it is in the prior's model
     * @param deviation the standard deviation of that value
     * @param a how A moves with it
     * @param b how B moves with it
     * @return this
     */
    public ControllerBuilder priorParameter(String name, double value, double deviation, double[][] a, double[][] b) {
        parameters.add(KeyTree.section(
                "prior.parameters", Map.of("name", name, "value", value, "deviation", deviation, "A", a, "B", b)));
        return set("prior.parameters", List.copyOf(parameters));
    }

    /**
     * Tests the plant within its limits up to the {@link #horizon}, in place of controlling it.
     *
     * @param error the model's relative error at which the test ends sooner, such as 0.05; 0 for none
     * @return this
     */
    public ControllerBuilder plantTest(double error) {
        keys.remove("identify.error");
        set("strategy", "identify");
        return error == 0 ? this : set("identify.error", error);
    }

    /**
     * Starts from a model in a file.
     *
     * @param file what {@code dualctl fit} wrote, or a plant file
     * @return this
     */
    public ControllerBuilder prior(Path file) {
        keys.remove("prior.A", "prior.B", "prior.error", "prior.deviation.A", "prior.deviation.B");
        return set("prior.file", file.toString());
    }

    /**
     * Says in which direction each input moves each state or output in the end. It needs no model beside it.
     *
     * @param signs a row for each state or output, with 1, −1, or 0 for unknown
     * @return this
     */
    public ControllerBuilder priorSign(double[][] signs) {
        return set("prior.sign", signs);
    }

    /**
     * Lets old data fade, for a plant that drifts.
     *
     * @param factor the estimate remembers about 1 / (1 − factor) steps
     * @return this
     */
    public ControllerBuilder forgetting(double factor) {
        return set("forgetting", factor);
    }

    /**
     * Runs in real time: designs are made on another thread, and no step waits for them.
     *
     * @param period the plant's sample time
     * @return this
     */
    public ControllerBuilder period(Duration period) {
        return set("timing.period", period);
    }

    /**
     * Ends the run after a number of steps.
     *
     * @param steps start-up included
     * @return this
     */
    public ControllerBuilder horizon(long steps) {
        return set("horizon", steps);
    }

    /**
     * Sets the seed of the probing.
     *
     * @param seed 1 by default
     * @return this
     */
    public ControllerBuilder seed(long seed) {
        return set("seed", seed);
    }

    /**
     * Deletes the oldest parts of the log to keep it within a size.
     *
     * @param bytes at least two million
     * @return this
     */
    public ControllerBuilder maxLogSize(long bytes) {
        return set("log.maxSize", bytes / 1000 + "kB");
    }

    /**
     * Deletes the parts of the log that are older than a time.
     *
     * @param age how long records are kept at least
     * @return this
     */
    public ControllerBuilder maxLogAge(Duration age) {
        return set("log.maxAge", age);
    }

    /**
     * Checks the configuration.
     *
     * @return the controller
     * @throws IllegalArgumentException that names the key, if one is missing or not valid
     */
    public AdaptiveController build() {
        return new AdaptiveController(keys.controller());
    }

    private ControllerBuilder set(String key, Object value) {
        keys.put(key, value);
        return this;
    }
}
