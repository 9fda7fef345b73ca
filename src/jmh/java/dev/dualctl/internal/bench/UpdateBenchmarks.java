package dev.dualctl.internal.bench;

import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.TaskHessian;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.LinearPlant;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.update.Design;
import dev.dualctl.internal.update.DesignRequest;
import dev.dualctl.testing.DesignProblems;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The controller's whole first update (estimate, ensemble, task Hessian and design), and the Hessian's share of it. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 1, time = 2)
@Measurement(iterations = 1, time = 1)
@State(Scope.Benchmark)
public class UpdateBenchmarks {
    @Param({"2,1", "4,2", "12,4", "30,10"})
    public String size;

    private LinearModel model;
    private Cost cost;
    private Lqr lqr;
    private DesignRequest shortRun;
    private DesignRequest longRun;

    @Setup
    public void startUp() {
        int n = Integer.parseInt(size.substring(0, size.indexOf(',')));
        int m = Integer.parseInt(size.substring(size.indexOf(',') + 1));
        LinearSystem system = DesignProblems.randomSystem(new Random(0), n, m, 1.05);
        model = new LinearModel(system, Matrix.identity(n));
        cost = new Cost(Matrix.identity(n), Matrix.identity(m));
        lqr = Lqr.solve(system, cost).orElseThrow();
        shortRun = firstRequest(5000);
        longRun = firstRequest(5_000_000);
    }

    /** After the shortest start-up that leaves enough known for the designer to be called. */
    private DesignRequest firstRequest(long stepsToGo) {
        return IntStream.of(20, 40, 80, 160, 320, 640, 1280)
                .mapToObj(steps -> requestAfter(steps, stepsToGo))
                .filter(request -> request.solve(iterations -> false).gap() > 0)
                .findFirst()
                .orElseThrow();
    }

    private DesignRequest requestAfter(int steps, long stepsToGo) {
        int n = model.system().states();
        int m = model.system().inputs();

        Controller controller = new Controller(
                Settings.builder(names(n), names(m), cost)
                        .start(new Settings.Start(lqr.gain(), steps, Matrix.identity(m)))
                        .horizon(steps + stepsToGo)
                        .build(),
                ControlListener.NONE);
        Plant plant = new LinearPlant(model, Matrix.zeros(n, 1), 1);
        ClosedLoop.run(controller, plant, steps);
        Sample sample = controller.newSample().reset(steps);
        System.arraycopy(plant.state(), 0, sample.state, 0, n);
        List<DesignRequest> requests = new ArrayList<>();
        controller.step(sample, requests::add, null);
        return requests.get(0);
    }

    private static List<String> names(int count) {
        return IntStream.range(0, count).mapToObj(Integer::toString).toList();
    }

    @Benchmark
    public Design with5000ToGo() {
        return shortRun.solve(iterations -> false);
    }

    @Benchmark
    public Design with5000000ToGo() {
        return longRun.solve(iterations -> false);
    }

    @Benchmark
    public Matrix taskHessian() {
        return TaskHessian.partialTrace(model.system(), cost, lqr, model.noise());
    }

    public static void main(String[] args) throws RunnerException {
        for (RunResult run : new Runner(new OptionsBuilder()
                        .include(UpdateBenchmarks.class.getName())
                        .addProfiler(GCProfiler.class)
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run()) {
            System.out.printf(
                    "%-16s (%5s) %9.3f ms %8.2f MB%n",
                    run.getPrimaryResult().getLabel(),
                    run.getParams().getParam("size"),
                    run.getPrimaryResult().getScore(),
                    run.getSecondaryResults().get("gc.alloc.rate.norm").getScore() / 1e6);
        }
    }
}
