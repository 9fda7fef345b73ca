package dev.dualctl.internal.study;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.estimate.LeastSquares;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.settings.KnownStructure;
import dev.dualctl.internal.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** A way to draw a prior for each run of a study. */
public sealed interface PriorRecipe {
    Settings.Prior draw(StudyPlant rig, Noise random);

    /** The truth plus an error that is {@code error} times as large as Λ₀ = information · I claims. */
    record Perturbed(double information, double error) implements PriorRecipe {
        @Override
        public Settings.Prior draw(StudyPlant rig, Noise random) {
            int d = rig.states() + rig.inputs();
            Matrix claimed = Symmetric.root(rig.model().noise()).times(Matrix.normal(random, rig.states(), d));
            Matrix theta = rig.model().system().theta().plus(error / Math.sqrt(information), claimed);
            return new Settings.Prior(
                    LinearSystem.of(theta), Optional.empty(), Matrix.identity(d).times(information));
        }
    }

    /**
     * The fit to a separate open-loop run from rest, with Λ₀ the mean of its z zᵀ, as for the paper's Figure 2.
     *
     * @param probe the variance of that run's inputs
     * @param noise the variance of its disturbances
     */
    record OpenLoop(int steps, double probe, double noise) implements PriorRecipe {
        @Override
        public Settings.Prior draw(StudyPlant rig, Noise random) {
            LeastSquares fit = new LeastSquares(rig.states() + rig.inputs(), rig.states());
            Matrix theta = rig.model().system().theta();
            Matrix x = Matrix.zeros(rig.states(), 1);
            for (int t = 0; t < steps; t++) {
                Matrix z = x.above(Matrix.normal(random, rig.inputs(), 1).times(Math.sqrt(probe)));
                x = theta.times(z).plus(Math.sqrt(noise), Matrix.normal(random, rig.states(), 1));
                fit.add(z.above(x).toArray(), 1.0 / steps);
            }
            return new Settings.Prior(
                    LinearSystem.of(fit.theta()),
                    Optional.empty(),
                    fit.root().transpose().times(fit.root()));
        }
    }

    /**
     * The plant's zeros and ones are known. Nothing is known of its other entries: each is taken for 0, give or take {@code deviation}.
     */
    record ZerosAndOnes(double deviation) implements PriorRecipe {
        @Override
        public Settings.Prior draw(StudyPlant rig, Noise random) {
            Matrix theta = rig.model().system().theta();
            Matrix ones = Matrix.of(theta.rows(), theta.columns(), (i, j) -> theta.get(i, j) == 1 ? 1 : 0);
            Matrix deviations = Matrix.of(
                    theta.rows(), theta.columns(), (i, j) -> theta.get(i, j) == ones.get(i, j) ? 0 : deviation);
            return Settings.Prior.of(
                    new KnownStructure(ones, OptionalDouble.empty(), deviations, List.of()), Optional.empty());
        }
    }
}
