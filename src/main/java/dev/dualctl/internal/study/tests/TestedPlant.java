package dev.dualctl.internal.study.tests;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.sim.rig.RigPlant;
import dev.dualctl.internal.study.RigSubject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A rig whose outputs also drift. It records its readings and inputs, and how near its true outputs come to their limits. */
final class TestedPlant implements Plant {
    private final RigPlant rig;
    private final Settings settings;
    private final Matrix tolerances;
    private final PlantTestStudy.Drift kind;
    private final Noise random;
    private final double[] rest;
    private final double[] drift;
    private final double[] readings;
    private final List<double[]> rows = new ArrayList<>();
    private int stepsOutside;
    private double peak;

    TestedPlant(RigSubject subject, PlantTestStudy.Drift kind, long seed) {
        this.kind = kind;
        rig = new RigPlant(subject.rig(), seed);
        settings = subject.settings();
        tolerances = Models.tolerances(settings.cost());
        random = new Noise(seed, Noise.Stream.LOADS);
        rest = rig.outputs().clone();
        drift = new double[rest.length];
        readings = rig.state().clone();
    }

    @Override
    public double[] state() {
        return readings;
    }

    @Override
    public void step(double[] input) {
        rows.add(Matrix.column(readings).above(Matrix.column(input)).toArray());
        rig.step(input);
        double kept = StrictMath.exp(-1 / kind.memory());
        Arrays.setAll(
                drift,
                i -> kept * drift[i]
                        + Math.sqrt(1 - kept * kept) * kind.size() * tolerances.get(i, 0) * random.gaussian());
        Arrays.setAll(readings, i -> rig.state()[i] + drift[i]);
        Limits limits = settings.limits();
        double used = 0;
        for (int i = 0; i < drift.length; i++) {
            double away = rig.outputs()[i] + drift[i] - rest[i];
            used = Math.max(used, away / ((away > 0 ? limits.stateMax() : limits.stateMin()).get(i, 0) - rest[i]));
        }
        stepsOutside += used > 1 ? 1 : 0;
        peak = Math.max(peak, used);
    }

    /** For each step, the readings and then the inputs. */
    List<double[]> rows() {
        return rows;
    }

    double shareOutside() {
        return (double) stepsOutside / rows.size();
    }

    /** The farthest that an output has been from rest, as a share of the room to its limit. */
    double peak() {
        return peak;
    }
}
