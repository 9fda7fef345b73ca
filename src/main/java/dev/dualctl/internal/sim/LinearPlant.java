package dev.dualctl.internal.sim;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.LinearModel;

/** x⁺ = A x + B u + c + w with normal w. One seed gives the same w whatever the inputs, so runs can be paired. */
public final class LinearPlant implements Plant {
    private final LinearModel model;
    private final Matrix noiseRoot;
    private final Noise noise;
    private final double[] state;
    private final double[] next;
    private final double[] draw;

    public LinearPlant(LinearModel model, Matrix initialState, long seed) {
        this.model = model;
        noiseRoot = Symmetric.root(model.noise());
        noise = new Noise(seed, Noise.Stream.DISTURBANCE);
        state = initialState.toArray();
        next = new double[state.length];
        draw = new double[state.length];
    }

    @Override
    public double[] state() {
        return state;
    }

    @Override
    public void step(double[] input) {
        step(input, 1);
    }

    /** A step whose disturbance is multiplied by {@code noiseScale}. */
    void step(double[] input, double noiseScale) {
        for (int i = 0; i < draw.length; i++) {
            draw[i] = noise.gaussian();
        }
        model.predict(state, input, next);
        noiseRoot.addProduct(noiseScale, draw, next);
        System.arraycopy(next, 0, state, 0, state.length);
    }
}
