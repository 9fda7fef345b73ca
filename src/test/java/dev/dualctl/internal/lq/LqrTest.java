package dev.dualctl.internal.lq;

import static dev.dualctl.testing.Matrices.assertClose;
import static dev.dualctl.testing.Matrices.cost;
import static dev.dualctl.testing.Matrices.gaussian;
import static dev.dualctl.testing.Matrices.matrix;
import static dev.dualctl.testing.Matrices.system;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.testing.Outside;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LqrTest {
    @Test
    void matchesTheBenchmarkPlantsOptima() {
        JsonNode plants = Outside.reference("plants");
        assertThat(plants).hasSize(8);
        for (JsonNode plant : plants) {
            Lqr lqr = Lqr.solve(system(plant), cost(plant)).orElseThrow();
            assertClose(lqr.gain(), matrix(plant.get("optimalGain")), 1e-9);
            assertThat(lqr.averageCost(matrix(plant.get("noise"))))
                    .isCloseTo(plant.get("optimalCost").asDouble(), withinPercentage(1e-7));
        }
    }

    @Test
    void stabilisesAModeThatTheCostCannotSee() {
        LinearSystem system = new LinearSystem(matrix("2"), matrix("1"));
        Lqr lqr = Lqr.solve(system, new Cost(matrix("0"), matrix("1"))).orElseThrow();
        assertClose(lqr.costToGo(), matrix("3"), 1e-12);
    }

    @Test
    void hasNoAnswerWhenAnUnstableModeIsOutOfReach() {
        LinearSystem system = new LinearSystem(matrix("1.1 0; 0 0.5"), matrix("0; 1"));
        assertThat(Lqr.solve(system, new Cost(Matrix.identity(2), Matrix.identity(1))))
                .isEmpty();
    }

    @Property(tries = 100, seed = "1")
    void solvesTheRiccatiEquationInAnyUnits(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 1 + random.nextInt(5);
        int m = 1 + random.nextInt(3);
        LinearSystem system = new LinearSystem(gaussian(random, n, n).times(0.6), gaussian(random, n, m));
        Cost cost = Cost.of(gaussian(random, n + m, 2 * (n + m)).sandwich(Matrix.identity(2 * (n + m))), n);
        Matrix units = Matrix.diagonal(
                random.doubles(n + m, -5, 5).map(e -> Math.pow(10, e)).toArray());
        Matrix back = Symmetric.inverse(units);
        Matrix states = units.block(0, 0, n, n);

        Lqr scaled = Lqr.solve(
                        LinearSystem.of(states.times(system.theta()).times(back)),
                        Cost.of(back.sandwich(cost.weight()), n))
                .orElseThrow();

        Matrix p = states.sandwich(scaled.costToGo());
        Cost step = Cost.of(cost.weight().plus(system.theta().transpose().sandwich(p)), n);
        assertClose(step.q().minus(step.cross().sandwich(Symmetric.inverse(step.r()))), p, 1e-8);
        Matrix gain = back.block(n, n, m, m).times(scaled.gain()).times(states);
        assertThat(Linear.spectralRadius(system.closedLoop(gain))).isLessThan(1);
    }

    @Test
    void lyapunovSumsAStableLoopAndRefusesAMarginalOne() {
        Matrix f = matrix("0.5 100; 0 -0.999");
        Matrix x = Lyapunov.of(f).orElseThrow().covariance(Matrix.identity(2));
        assertClose(f.sandwich(x).plus(Matrix.identity(2)), x, 1e-12);
        assertThat(Lyapunov.of(matrix("0 1; -1 0"))).isEmpty();
    }
}
