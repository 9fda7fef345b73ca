package dev.dualctl.internal.control;

import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.estimate.Parametrisation;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.lq.TaskHessian;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A cart whose position integrates its speed, and of which little else is known. */
class KnownStructureTest {
    private static final String CART =
            "{states: [position, speed], inputs: [force], cost: {Q: 1, R: 1}, seed: %d, prior: {A: [[1, 0.1], [0, 0.9]], B: [[0], [0.3]], %s}}";
    private static final String ENTRIES = "deviation: {A: [[0, 0], [0, 0.2]], B: [[0], [0.2]]}";
    private static final Matrix NOISE = Matrix.identity(2).times(0.01);

    private static LinearModel cart(double step, double push) {
        return new LinearModel(new LinearSystem(matrix("1 " + step + "; 0 0.8"), matrix("0; " + push)), NOISE);
    }

    @Test
    void aKnownEntryNeverMovesEvenAfterAContradiction() {
        Bench bench = Bench.of(CART, 1, ENTRIES).run(cart(0.1, 0.5), 1000).run(cart(0.1, -0.5), 1000);
        assertThat(bench.alarms()).contains("contradiction").doesNotContain("structure-refuted");
        assertThat(estimates(bench)).hasSizeGreaterThan(20).allSatisfy(estimate -> {
            Matrix theta = estimate.withoutOffset().theta();
            assertThat(theta.toRows()[0]).containsExactly(1, 0.1, 0);
            assertThat(theta.get(1, 0)).isZero();
            Matrix draw = Models.plausibleError(
                    estimate.withoutOffset(), bench.settings, new Noise(1, Noise.Stream.STRATEGY));
            assertThat(draw.toRows()[0]).containsOnly(0);
            assertThat(draw.get(1, 2)).isNotZero();
        });
        assertThat(last(bench).withoutOffset().theta().get(1, 2)).isCloseTo(-0.5, within(0.1));
    }

    @Test
    void aWrongEntryIsRefutedAndItsRowIsNamed() {
        Bench bench = Bench.of(CART, 1, ENTRIES).run(cart(0.4, 0.5), 1500);
        assertThat(bench.notices)
                .filteredOn(notice -> notice.kind().equals("structure-refuted"))
                .singleElement()
                .extracting(Notice::message)
                .asString()
                .contains("row 1 (position)")
                .doesNotContain("row 2");
    }

    /** The mass sets both entries of a sampled B. */
    @Test
    void aParametersBandCoversTheTruthAsOftenAsItClaims() {
        String file = """
                {states: 2, inputs: 1, cost: {Q: 1, R: 1}, seed: %d, prior: {continuous: {A: [[0, 1], [0, 0]], B: [[0], [1]], sampleTime: 200ms},
                 parameters: [{name: inverseMass, value: 1, B: [[0], [1]], deviation: 0.5}]}}""";
        LinearModel truth = new LinearModel(new LinearSystem(matrix("1 0.2; 0 1"), matrix("0.03; 0.3")), NOISE);
        int covered = 0;
        for (int seed = 1; seed <= 60; seed++) {
            Bench bench = Bench.of(file, seed).run(truth, 400);
            Parametrisation.Reading reading =
                    Parametrisation.readings(last(bench), bench.settings).get(0);
            assertThat(reading.deviation()).isLessThan(0.15);
            assertThat(bench.alarms()).doesNotContain("structure-refuted");
            covered += Math.abs(reading.value() - 1.5) < 2 * reading.deviation() ? 1 : 0;
        }
        assertThat(covered).isGreaterThanOrEqualTo(52);
    }

    @Test
    void theTaskHessianAlongAChangeIsTheCurvatureOfTheTrueCost() {
        LinearSystem system = cart(0.1, 0.5).system();
        Cost cost = new Cost(Matrix.identity(2), Matrix.identity(1));
        Matrix change = matrix("0 0.2 0.1; 0.3 -1 0.7");
        Lqr best = Lqr.solve(system, cost).orElseThrow();
        double size = 1e-4;
        Matrix gain = Lqr.solve(LinearSystem.of(system.theta().plus(size, change)), cost)
                .orElseThrow()
                .gain();
        double excess = Lyapunov.of(system.closedLoop(gain))
                        .orElseThrow()
                        .costToGo(cost.underGain(gain))
                        .dot(NOISE)
                - best.averageCost(NOISE);
        assertThat(TaskHessian.along(List.of(change), system, cost, best, NOISE).get(0, 0))
                .isCloseTo(2 * excess / (size * size), withinPercentage(0.5));
    }

    private static List<Estimate> estimates(Bench bench) {
        return bench.designs.stream()
                .flatMap(design -> design.estimate().stream())
                .toList();
    }

    private static Estimate last(Bench bench) {
        List<Estimate> all = estimates(bench);
        return all.get(all.size() - 1);
    }
}
