package dev.dualctl.internal.study;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import java.util.Optional;

/** A true plant, with the cost and the start gain that a study hands to its controllers. */
public record StudyPlant(LinearModel model, Cost cost, Matrix x0, Matrix startGain) {
    /**
     * A stabilisable plant with 1 to {@code maxStates} states and 1 to n inputs. The entries of A and B are normal,
     * A is scaled to a spectral radius drawn from the range, and the noise and the weights are the identity.
     * The start gain is the optimal one for inputs that are dearer by a factor from {@code weakness}.
     */
    public static StudyPlant random(long seed, int maxStates, Range radii, Range weakness) {
        Noise random = new Noise(seed, Noise.Stream.SCENARIO).at(-1);
        int n = 1 + (int) (random.uniform() * maxStates);
        int m = 1 + (int) (random.uniform() * n);
        double radius = radii.draw(random);
        double inputPrice = weakness.draw(new Noise(seed, Noise.Stream.SCENARIO).at(-2));
        Cost cost = new Cost(Matrix.identity(n), Matrix.identity(m));
        for (int attempt = 0; attempt < 1000; attempt++) {
            Matrix a = Matrix.normal(random, n, n);
            LinearSystem system =
                    new LinearSystem(a.times(radius / Linear.spectralRadius(a)), Matrix.normal(random, n, m));
            Optional<Lqr> weak = Lqr.solve(system, new Cost(cost.q(), cost.r().times(inputPrice)));
            if (weak.isPresent()) {
                return new StudyPlant(
                        new LinearModel(system, Matrix.identity(n)),
                        cost,
                        Matrix.zeros(n, 1),
                        weak.get().gain());
            }
        }
        throw new IllegalStateException("no stabilisable plant was drawn: states=" + n + " radius=" + radius);
    }

    public int states() {
        return model.system().states();
    }

    public int inputs() {
        return model.system().inputs();
    }
}
