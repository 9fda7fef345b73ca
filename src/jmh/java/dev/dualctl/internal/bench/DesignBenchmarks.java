package dev.dualctl.internal.bench;

import static dev.dualctl.internal.design.DesignOptions.DEFAULTS;

import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.design.DesignResult;
import dev.dualctl.internal.design.PolicyDesign;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.testing.DesignProblems;
import dev.dualctl.testing.DesignProblems.Redesign;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The designer against {@link LiteralPaper}, and a redesign's time and memory by size and horizon. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 1, time = 2)
@Measurement(iterations = 1, time = 1)
public class DesignBenchmarks {
    private static final double GAP = 1e-4;

    /** The baseline stops here even if it has no certificate, which understates its time. */
    private static final int MAX_BASELINE_ITERATIONS = 5000;

    private static final int PLANTS = 4;

    @State(Scope.Benchmark)
    public static class Figure {
        @Param({"20", "50", "100", "200", "500", "1000"})
        public double budget;
    }

    @State(Scope.Benchmark)
    public static class Adaptive {
        final Redesign redesign = DesignProblems.papersRedesign(new Random(1));
    }

    /** The first redesign, the hardest of a run, on random plants of spectral radius 1.05. */
    @State(Scope.Benchmark)
    public static class Plants {
        @Param({"2,1", "4,2", "12,4", "30,10"})
        public String size;

        @Param({"5000", "5000000"})
        public long toGo;

        List<Redesign> redesigns;

        @Setup
        public void pose() {
            int n = Integer.parseInt(size.substring(0, size.indexOf(',')));
            int m = Integer.parseInt(size.substring(size.indexOf(',') + 1));
            redesigns = IntStream.range(0, PLANTS)
                    .mapToObj(seed -> {
                        Random random = new Random(seed);
                        LinearSystem system = DesignProblems.randomSystem(random, n, m, 1.05);
                        Cost cost = new Cost(Matrix.identity(n), Matrix.identity(m));
                        int elapsed = Math.max(20, 3 * (n + m));
                        return DesignProblems.redesign(random, system, cost, Matrix.identity(n), elapsed, toGo);
                    })
                    .toList();
        }
    }

    @Benchmark
    public DesignResult figure(Figure figure) {
        return certify(figure.budget);
    }

    @Benchmark
    public Object figureBaseline(Figure figure) {
        return certifyLiterally(figure.budget);
    }

    @Benchmark
    public DesignResult adaptive(Adaptive adaptive) {
        return PolicyDesign.solve(adaptive.redesign.problem(), adaptive.redesign.options());
    }

    @Benchmark
    public DesignResult adaptiveFine(Adaptive adaptive) {
        return PolicyDesign.solve(
                adaptive.redesign.problem(), adaptive.redesign.options().withTolerance(GAP));
    }

    @Benchmark
    public Object adaptiveBaseline(Adaptive adaptive) {
        return iterateLiterally(adaptive.redesign.problem());
    }

    @Benchmark
    @OperationsPerInvocation(PLANTS)
    public void redesign(Plants plants, Blackhole results) {
        plants.redesigns.forEach(
                redesign -> results.consume(PolicyDesign.solve(redesign.problem(), redesign.options())));
    }

    public static void main(String[] args) throws RunnerException {
        System.out.println("Measuring for about two minutes.");
        Collection<RunResult> runs = new Runner(new OptionsBuilder()
                        .include(DesignBenchmarks.class.getName())
                        .addProfiler(GCProfiler.class)
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run();
        printFigure(named(runs, "figure"), named(runs, "figureBaseline"));
        printAdaptive(runs);
        printRedesigns(named(runs, "redesign"));
    }

    private static DesignResult certify(double budget) {
        return PolicyDesign.solve(DesignProblems.figure1a(budget), DEFAULTS.withTolerance(GAP));
    }

    private static LiteralPaper.Outcome certifyLiterally(double budget) {
        return LiteralPaper.solve(DesignProblems.figure1a(budget), GAP, MAX_BASELINE_ITERATIONS, GAP / 10);
    }

    private static LiteralPaper.Outcome iterateLiterally(DesignProblem problem) {
        return LiteralPaper.solve(problem, 0, 400, 1e-6);
    }

    private static void printFigure(List<RunResult> ours, List<RunResult> baselines) {
        System.out.printf("%nFigure 1a, to a certified gap of %.0e%n", GAP);
        System.out.println(
                "budget     ms  iterations  sweeps/call | baseline ms  iterations  sweeps/call      gap |  ratio");
        double logRatios = 0;
        for (int i = 0; i < ours.size(); i++) {
            double budget = Double.parseDouble(ours.get(i).getParams().getParam("budget"));
            DesignResult result = certify(budget);
            LiteralPaper.Outcome literal = certifyLiterally(budget);
            double ratio = millis(baselines.get(i)) / millis(ours.get(i));
            logRatios += Math.log(ratio);
            System.out.printf(
                    "%6.0f %6.2f %11d %12.1f | %11.0f %11d %12.1f %8.1e | %6.0f%n",
                    budget,
                    millis(ours.get(i)),
                    result.iterations(),
                    result.sweeps() / (result.iterations() + 1.0),
                    millis(baselines.get(i)),
                    literal.iterations(),
                    literal.sweeps() / (literal.iterations() + 1.0),
                    literal.gap(),
                    ratio);
        }
        System.out.printf("geometric mean of the ratios: %.0f%n", Math.exp(logRatios / ours.size()));
    }

    private static void printAdaptive(Collection<RunResult> runs) {
        Adaptive state = new Adaptive();
        double min = state.redesign.options().baseline();
        LiteralPaper.Outcome literal = iterateLiterally(state.redesign.problem());
        double baseline = millis(named(runs, "adaptiveBaseline").get(0));
        String row = "%-24s %9.3f %15.3f %8.1e %8.0f%n";
        System.out.printf(
                "%nOne redesign of the paper's adaptive problem; gaps are relative to the objective less b0%n");
        System.out.println("                                ms  objective - b0      gap    ratio");
        double excess = literal.objective() - min;
        System.out.printf(
                row, "400 baseline iterations", baseline, excess, literal.gap() * literal.objective() / excess, 1.0);
        DesignResult loose = new DesignBenchmarks().adaptive(state);
        double time = millis(named(runs, "adaptive").get(0));
        System.out.printf(row, "as in the controller", time, loose.objective() - min, loose.gap(), baseline / time);
        DesignResult fine = new DesignBenchmarks().adaptiveFine(state);
        time = millis(named(runs, "adaptiveFine").get(0));
        System.out.printf(row, "to a gap of 1e-4", time, fine.objective() - min, fine.gap(), baseline / time);
    }

    /** The runs come in pairs, by size and then by horizon. */
    private static void printRedesigns(List<RunResult> runs) {
        System.out.printf("%nOne redesign, by the steps to go%n");
        System.out.println("  n,m   5,000: ms  MB allocated | 5,000,000: ms  MB allocated | time ratio  memory ratio");
        for (int i = 0; i < runs.size(); i += 2) {
            RunResult near = runs.get(i);
            RunResult far = runs.get(i + 1);
            System.out.printf(
                    "%5s %11.2f %13.2f | %13.2f %13.2f | %10.1f %13.1f%n",
                    near.getParams().getParam("size"),
                    millis(near),
                    megabytes(near),
                    millis(far),
                    megabytes(far),
                    millis(far) / millis(near),
                    megabytes(far) / megabytes(near));
        }
    }

    /** In the order of their parameters. */
    private static List<RunResult> named(Collection<RunResult> runs, String method) {
        return runs.stream()
                .filter(run -> run.getParams().getBenchmark().endsWith("." + method))
                .toList();
    }

    private static double millis(RunResult run) {
        return run.getPrimaryResult().getScore();
    }

    private static double megabytes(RunResult run) {
        return run.getSecondaryResults().get("gc.alloc.rate.norm").getScore() / 1e6;
    }
}
