package dev.dualctl.internal.sim.rig;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.sim.Plant;
import java.util.Arrays;
import java.util.Optional;

/** A {@link Rig} going through its scenario. One seed gives the same noise whatever the inputs, so runs can be paired. */
public final class RigPlant implements Plant {
    private final Rig rig;
    private final long seed;
    private final Noise noise;
    private final Matrix noiseRoot;
    private final double[] readings;

    private double[] state;
    private double[] outputs;
    private long steps;

    public RigPlant(Rig rig, long seed) {
        this.rig = rig;
        this.seed = seed;
        noise = new Noise(seed, Noise.Stream.DISTURBANCE);
        noiseRoot = rig.noise().isZero() ? Matrix.zeros(0, 0) : Symmetric.root(rig.noise());
        readings = new double[rig.outputs()];
        state = rig.x0().toArray();
        outputs = measure();
    }

    @Override
    public double[] state() {
        return readings;
    }

    @Override
    public Optional<Matrix> setpoint() {
        return rig.schedule().setpoint().map(profile -> profile.at(steps, seed));
    }

    /** The outputs without the sensors' errors. */
    public double[] outputs() {
        return outputs;
    }

    /** Without its jitter. */
    public Matrix load() {
        return rig.schedule().load().at(steps, seed);
    }

    @Override
    public boolean hasFailed() {
        return rig.dynamics().hasFailed(state);
    }

    @Override
    public void step(double[] input) {
        Matrix load = load();
        double[] drive = Arrays.copyOf(input, input.length + load.rows());
        for (int i = 0; i < load.rows(); i++) {
            drive[input.length + i] = load.get(i, 0) + rig.schedule().jitter().get(i, 0) * noise.gaussian();
        }
        state = rig.dynamics().next(state, drive);
        noiseRoot.addProduct(1, Matrix.normal(noise, noiseRoot.rows(), 1).toArray(), state);
        steps++;
        outputs = measure();
    }

    private double[] measure() {
        double[] exact = rig.sensors().outputs(state);
        Arrays.setAll(readings, i -> rig.sensors().read(i, exact[i], noise));
        return exact;
    }
}
