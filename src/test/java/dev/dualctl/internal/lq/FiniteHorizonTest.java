package dev.dualctl.internal.lq;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.gaussian;
import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class FiniteHorizonTest {
    private static final int STEPS = 4;

    /** With v = (x₀, u₀, u₁, …) the cost is one quadratic form vᵀH v, and P is the Schur complement of its inputs. */
    @Property(tries = 200, seed = "1")
    void riccatiMinimisesAnIndefiniteCostWithCrossTermsExactlyWhenItHasAMinimum(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 6) int n, @ForAll @IntRange(min = 1, max = 3) int m) {
        Random random = new Random(seed);
        LinearSystem system = new LinearSystem(gaussian(random, n, n).times(0.4), gaussian(random, n, m));
        Matrix weight = gaussian(random, n + m, n + m).symmetrised().plus(2, Matrix.identity(n + m));
        int size = n + STEPS * m;
        Matrix state = Matrix.identity(n).padded(n, size);
        Matrix form = Matrix.zeros(size, size);
        Riccati riccati = new Riccati(system);
        riccati.start(new double[n * n]);
        boolean bounded = true;
        for (int t = 0; t < STEPS; t++) {
            Matrix z = state.above(Matrix.identity(size).block(n + t * m, 0, m, size));
            form = form.plus(z.transpose().sandwich(weight));
            state = system.theta().times(z);
            bounded = bounded && riccati.step(weight.toArray(), new double[m * n], new double[m * m]);
        }

        Cost stacked = Cost.of(form, n);
        assertThat(bounded).isEqualTo(Symmetric.isPositiveDefinite(stacked.r()));
        if (bounded) {
            Matrix saved = stacked.cross()
                    .times(Linear.solve(stacked.r(), stacked.cross().transpose()));
            assertClose(riccati.costToGo(), stacked.q().minus(saved), 1e-8);
        }
    }

    @Test
    void riccatiSettlesOnThePapersOptimalGain() {
        Riccati riccati = new Riccati(new LinearSystem(matrix("1.2 1; 0 1"), matrix("0; 1")));
        double[] gain = new double[2];
        riccati.start(new double[4]);
        int steps = 0;
        do {
            assertThat(riccati.step(Matrix.identity(3).toArray(), gain, new double[1]))
                    .isTrue();
        } while (!riccati.changedLessThan(1e-12) && ++steps < 100);

        assertThat(steps).isBetween(5, 40);
        assertClose(Matrix.copyOf(1, 2, gain, 0), matrix("0.683136806131602 1.4153891480271321"), 1e-11);
    }

    @Property(tries = 100, seed = "2")
    void aRunOfEqualStepsGivesTheMomentsAndCostOfItsSingleSteps(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 6) int n,
            @ForAll @IntRange(min = 1, max = 300) int steps) {
        Random random = new Random(seed);
        Matrix gain = gaussian(random, 2, n);
        Matrix b = gaussian(random, n, 2);
        Matrix shape = gaussian(random, n, n);
        Matrix loop = shape.times((0.1 + random.nextDouble()) / Linear.spectralRadius(shape));
        LinearSystem system = new LinearSystem(loop.plus(b.times(gain)), b);
        Matrix noise = square(gaussian(random, n, 1));
        Matrix probe = square(gaussian(random, 2, 2));
        Matrix first = square(gaussian(random, n, 1));
        Matrix weight = square(gaussian(random, n + 2, n + 2));
        Matrix state = first;
        Matrix total = Matrix.zeros(n + 2, n + 2);
        for (int t = 0; t < steps; t++) {
            Matrix z = Matrix.identity(n)
                    .above(gain.times(-1))
                    .sandwich(state)
                    .plus(Matrix.zeros(n, 2).above(Matrix.identity(2)).sandwich(probe));
            total = total.plus(z);
            state = system.theta().sandwich(z).plus(noise);
        }

        Moments moments = new Moments(system, noise);
        moments.start(first);
        moments.advance(steps, gain.toArray(), probe.toArray());
        CostToGo cost = new CostToGo(system, noise, Cost.of(weight, n));
        double[] probeWeight = new double[4];
        cost.start(new double[n * n]);
        cost.retreat(steps, gain.toArray(), probeWeight);

        assertClose(moments.state(), state, 1e-9);
        assertClose(moments.total(), total, 1e-9);
        assertThat(cost.from(first.toArray())
                        + steps * Matrix.copyOf(2, 2, probeWeight, 0).dot(probe))
                .isCloseTo(weight.dot(total), withinPercentage(1e-7));
    }

    @Test
    void aRandomWalkOfABillionStepsHasItsExactMoments() {
        Moments moments = new Moments(new LinearSystem(matrix("1"), matrix("1")), matrix("1"));
        moments.start(matrix("0"));

        moments.advance(1_000_000_000, new double[] {0}, new double[] {1});

        assertClose(moments.state(), matrix("2e9"), 1e-15);
        assertThat(moments.total().get(0, 0)).isCloseTo(1e9 * (1e9 - 1), withinPercentage(1e-12));
    }

    private static Matrix square(Matrix root) {
        return root.times(root.transpose());
    }
}
