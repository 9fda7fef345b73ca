package dev.dualctl.testing;

import static dev.dualctl.testing.Matrices.gaussian;
import static dev.dualctl.testing.Matrices.matrix;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.internal.design.DesignOptions;
import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.design.DesignProblem.Term;
import dev.dualctl.internal.design.PolicyDesign;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.lq.Policy.Segment;
import dev.dualctl.internal.lq.TaskHessian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Design problems for tests and benchmarks. */
public final class DesignProblems {
    /** A problem as the controller poses it, with the options that go with it. */
    public record Redesign(DesignProblem problem, DesignOptions options) {}

    private static final int START_STEPS = 20;

    private DesignProblems() {}

    /** From the keys of a problem file in which every matrix is a list of rows. */
    public static DesignProblem of(JsonNode keys) {
        LinearSystem system = Matrices.system(keys);
        int n = system.states();
        int d = n + system.inputs();
        Matrix x0 = Matrix.of(n, 1, (i, j) -> keys.path("x0").path(i).asDouble());
        List<Term> terms = new ArrayList<>();
        keys.get("terms").forEach(term -> terms.add(new Term(term.get("until").asLong(), matrix(term.get("weight")))));
        return new DesignProblem(
                system,
                matrix(keys.get("noise")),
                x0.times(x0.transpose()),
                keys.get("horizon").asLong(),
                terms,
                matrix(keys.get("priorInformation")),
                keys.has("costWeight") ? matrix(keys.get("costWeight")) : Matrix.zeros(d, d),
                Matrix.zeros(n, n),
                matrix(keys.get("budgetWeight")),
                Matrix.zeros(n, n),
                keys.get("budget").asDouble());
    }

    /** The problem behind the paper's Figure 1a. */
    public static DesignProblem figure1a(double budget) {
        return new DesignProblem(
                new LinearSystem(matrix("1 0.15; 0 0.92"), matrix("0.1; 0.4")),
                Matrix.identity(2).times(0.02),
                Matrix.zeros(2, 2),
                100,
                List.of(new Term(100, Matrix.diagonal(2, 1, 0.5))),
                Matrix.zeros(3, 3),
                Matrix.zeros(3, 3),
                Matrix.zeros(2, 2),
                Matrix.diagonal(1, 1, 0.3),
                Matrix.zeros(2, 2),
                budget);
    }

    /** The unstable plant of the paper's adaptive experiment. */
    public static LinearSystem paperPlant() {
        return new LinearSystem(matrix("1.2 1; 0 1"), matrix("0; 1"));
    }

    /** A dense random system with this spectral radius. */
    public static LinearSystem randomSystem(Random random, int n, int m, double radius) {
        Matrix a = gaussian(random, n, n);
        return new LinearSystem(a.times(radius / Linear.spectralRadius(a)), gaussian(random, n, m));
    }

    /**
     * The redesign after {@code elapsed} steps under the optimal gain, of which the first 20 or more were probed. Update
     * times grow by a factor of 1.3, each term is weighted by the task Hessian, and the budget is the objective of the
     * policy that does not probe.
     */
    public static Redesign redesign(
            Random random, LinearSystem system, Cost cost, Matrix noise, int elapsed, long toGo) {
        int n = system.states();
        int m = system.inputs();
        Lqr lqr = Lqr.solve(system, cost).orElseThrow();
        Matrix disturbance = Symmetric.root(noise);
        Matrix x = Matrix.zeros(n, 1);
        Matrix information = Matrix.zeros(n + m, n + m);
        for (int t = 0; t < elapsed; t++) {
            double probe = t < Math.max(START_STEPS, elapsed / 4) ? Math.sqrt(noise.get(0, 0)) : 0;
            Matrix z =
                    x.above(gaussian(random, m, 1).times(probe).minus(lqr.gain().times(x)));
            information = information.plus(z.times(z.transpose()));
            x = system.theta().times(z).plus(disturbance.times(gaussian(random, n, 1)));
        }
        Matrix hessian = TaskHessian.partialTrace(system, cost, lqr, noise);
        List<Term> terms = new ArrayList<>();
        for (long time = elapsed * 13L / 10; time < elapsed + toGo; time = time * 13 / 10) {
            long next = Math.min(time * 13 / 10, elapsed + toGo);
            terms.add(new Term(time - elapsed, hessian.times(0.25 * (double) (next - time))));
        }
        Matrix p = lqr.costToGo();
        Matrix start = x.times(x.transpose());
        DesignProblem free = new DesignProblem(
                system, noise, start, toGo, terms, information, cost.weight(), p, cost.weight(), p, 0);
        double quiet = PolicyDesign.objective(free, Policy.of(Segment.quiet(toGo, lqr.gain())));
        double min = p.dot(start) + (double) toGo * lqr.averageCost(noise);
        return new Redesign(
                free.withBudget(quiet),
                DesignOptions.DEFAULTS
                        .withTolerance(0.02)
                        .withBaseline(min)
                        .withPolicySteps(terms.isEmpty() ? toGo : terms.get(0).until()));
    }

    /**
     * The first redesign of the paper's Figure 2: 5,000 steps, 20 update times, the identity for the Hessian, a prior
     * from 50 steps in open loop, and the budget of certainty equivalence with probing of variance 0.1 / (t + 1).
     */
    public static Redesign papersRedesign(Random random) {
        int horizon = 5000;
        LinearSystem system = paperPlant();
        Matrix noise = Matrix.diagonal(0.09, 0.09);
        Matrix x = Matrix.zeros(2, 1);
        Matrix prior = Matrix.zeros(3, 3);
        for (int t = 0; t < 50; t++) {
            Matrix z = x.above(gaussian(random, 1, 1).times(0.3));
            prior = prior.plus(1.0 / 50, z.times(z.transpose()));
            x = system.theta().times(z).plus(0.4, gaussian(random, 2, 1));
        }
        long[] updates = new long[21];
        Arrays.setAll(updates, k -> Math.round(horizon * Math.pow(k / 20.0, 1.7)));
        List<Term> terms = IntStream.range(1, 20)
                .mapToObj(k -> new Term(
                        updates[k], Matrix.identity(3).times((double) (updates[k + 1] - updates[k]) * noise.trace())))
                .toList();
        Matrix start = gaussian(random, 2, 1).sandwich(Matrix.identity(1));
        Matrix weight = Matrix.identity(3);
        Matrix none = Matrix.zeros(2, 2);
        DesignProblem problem =
                new DesignProblem(system, noise, start, horizon, terms, prior, weight, none, weight, none, 0);
        Matrix gain = Lqr.solve(system, Cost.of(weight, 2)).orElseThrow().gain();
        Policy naive = new Policy(IntStream.range(0, horizon)
                .mapToObj(t -> new Segment(1, gain, Matrix.column(0.1 / (t + 1))))
                .toList());
        double min = PolicyDesign.solve(problem, DesignOptions.DEFAULTS).minBudget();
        return new Redesign(
                problem.withBudget(PlainEvaluation.of(problem, naive).energy()),
                DesignOptions.DEFAULTS.withTolerance(0.02).withBaseline(min).withPolicySteps(updates[1]));
    }
}
