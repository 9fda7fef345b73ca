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

    /** Those of the present step, with their jitter. */
    private final double[] loads;

    private double[] state;
    private double[] outputs;
    private long steps;

    public RigPlant(Rig rig, long seed) {
        this.rig = rig;
        this.seed = seed;
        noise = new Noise(seed, Noise.Stream.DISTURBANCE);
        noiseRoot = rig.noise().isZero() ? Matrix.zeros(0, 0) : Symmetric.root(rig.noise());
        readings = new double[rig.outputs() + (rig.measuresLoads() ? rig.loads() : 0)];
        loads = new double[rig.loads()];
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
        double[] drive = Arrays.copyOf(input, input.length + loads.length);
        System.arraycopy(loads, 0, drive, input.length, loads.length);
        state = rig.dynamics().next(state, drive);
        noiseRoot.addProduct(1, Matrix.normal(noise, noiseRoot.rows(), 1).toArray(), state);
        steps++;
        outputs = measure();
    }

    private double[] measure() {
        double[] exact = rig.sensors().outputs(state);
        for (int i = 0; i < exact.length; i++) {
            readings[i] = rig.sensors().read(i, exact[i], noise);
        }
        Matrix load = load();
        Arrays.setAll(loads, i -> load.get(i, 0) + rig.schedule().jitter().get(i, 0) * noise.gaussian());
        System.arraycopy(loads, 0, readings, exact.length, readings.length - exact.length);
        return exact;
    }
}
