package dev.dualctl.internal.sim;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearModel;

/** A {@link LinearPlant} with {@link Flaws}. One seed gives the same noise whatever the inputs, so runs can be paired. */
public final class FlawedPlant implements Plant {
    private final LinearModel model;
    private final Flaws flaws;
    private final LinearPlant core;
    private final Noise noise;
    private final double lagPole;

    /** The last {@code delay} + 1 inputs, as a ring. */
    private final double[][] pipe;

    private final double[] acting;
    private final double[] reading;
    private long steps;

    public FlawedPlant(LinearModel model, Flaws flaws, Matrix initialState, long seed) {
        this.model = model;
        this.flaws = flaws;
        core = new LinearPlant(model, initialState, seed);
        noise = new Noise(seed, Noise.Stream.FLAWS);
        lagPole = StrictMath.exp(-1 / flaws.lag());
        pipe = new double[flaws.delay() + 1][model.system().inputs()];
        acting = new double[model.system().inputs()];
        reading = new double[model.system().states()];
        measure();
    }

    @Override
    public double[] state() {
        return reading;
    }

    /** The state without the sensors' noise. */
    public double[] trueState() {
        return core.state();
    }

    @Override
    public void step(double[] input) {
        System.arraycopy(input, 0, pipe[(int) (steps % pipe.length)], 0, input.length);
        double[] delayed = pipe[(int) (++steps % pipe.length)];
        for (int i = 0; i < acting.length; i++) {
            double beyondDeadZone = Math.copySign(Math.max(0, Math.abs(delayed[i]) - flaws.deadZone()), delayed[i]);
            acting[i] = lagPole * acting[i] + (1 - lagPole) * beyondDeadZone;
        }
        core.step(acting, flaws.tails() == 0 ? 1 : studentScale());
        measure();
    }

    /** √((ν − 2) / χ²_ν), which turns a normal vector into a Student one of the same covariance. */
    private double studentScale() {
        double chiSquare = 0;
        for (int i = 0; i < flaws.tails(); i++) {
            double draw = noise.gaussian();
            chiSquare += draw * draw;
        }
        return Math.sqrt((flaws.tails() - 2) / chiSquare);
    }

    private void measure() {
        for (int i = 0; i < reading.length; i++) {
            double deviation = flaws.sensorNoise() * Math.sqrt(model.noise().get(i, i));
            reading[i] = core.state()[i] + (deviation > 0 ? deviation * noise.gaussian() : 0);
        }
    }
}
