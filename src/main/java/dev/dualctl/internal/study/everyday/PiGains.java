package dev.dualctl.internal.study.everyday;

import dev.dualctl.internal.linalg.Matrix;

/** The gains of u = u₀ + kp e + ki Σe, each with a row for each input and a column for each reading. */
record PiGains(Matrix kp, Matrix ki) {
    /** For one run. It starts where the inputs are, and a sum stops while it would push its input further into a limit. */
    Feedback controller(EverydayPlant plant, Conditions.Start start) {
        double[] sums = plant.loops().stream()
                .mapToDouble(loop -> start.input() * loop.rest())
                .toArray();
        return (t, readings, setpoints) -> {
            Matrix error = Matrix.column(setpoints).minus(Matrix.column(readings));
            double[] increments = ki.times(error).toArray();
            double[] inputs = kp.times(error).toArray();
            for (int i = 0; i < inputs.length; i++) {
                double wanted = inputs[i] + sums[i] + increments[i];
                boolean windsUp = (wanted - Loop.withinLimits(wanted)) * increments[i] > 0;
                sums[i] += windsUp ? 0 : increments[i];
                inputs[i] += sums[i];
            }
            return inputs;
        };
    }

    Trace run(EverydayPlant plant, Situation situation) {
        return Simulation.run(plant, situation, controller(plant, situation.conditions(plant).start));
    }
}
