package dev.dualctl.internal.cli;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.config.OpenLoopFile;
import dev.dualctl.internal.config.PosedProblem;
import dev.dualctl.internal.design.DesignOptions;
import dev.dualctl.internal.design.DesignOptions.StepRule;
import dev.dualctl.internal.design.DesignResult;
import dev.dualctl.internal.design.DesignResult.Ending;
import dev.dualctl.internal.strategy.test.OpenLoopTest;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "design",
        description = {
            "Plan the most informative experiment on a known plant, within an energy budget or within limits.",
            "Ctrl-C ends the search early, with a policy that keeps the budget and its gap."
        },
        footer = {
            "  dualctl design config/multi-horizon.yaml --csv inputs.csv",
            "  dualctl design config/open-loop-test.yaml --csv signal.csv",
            "  dualctl design config/figure-1a.yaml --budget 500 --tolerance 1e-3 --json",
            "  dualctl design config/figure-1a.yaml --steps open-loop --iterations 50"
        })
final class DesignCommand implements Callable<Integer> {
    @Parameters(paramLabel = "PROBLEM", description = "A design problem file.")
    private Path file;

    @Option(names = "--tolerance", paramLabel = "GAP", description = "The relative gap to certify. Default: 1e-6.")
    private @Nullable Double tolerance;

    @Option(names = "--iterations", paramLabel = "N", description = "Stop after N iterations. Default: 1000.")
    private @Nullable Integer iterations;

    @Option(
            names = "--steps",
            paramLabel = "RULE",
            description = "fully-corrective (the default), or open-loop for the paper's 2/(i+2).")
    private String steps = "fully-corrective";

    @Option(names = "--budget", paramLabel = "ENERGY", description = "In place of the file's budget.")
    private @Nullable Double budget;

    @Option(
            names = "--csv",
            paramLabel = "FILE",
            description = "Also write the signal for limits, or one simulated run of the policy for a budget.")
    private @Nullable Path csv;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of that signal or run. Default: 1.")
    private long seed = 1;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        AtomicBoolean interrupted = new AtomicBoolean();
        DesignOptions options = options().withStop(done -> interrupted.get());
        if (budget != null && !Double.isFinite(budget)) {
            throw new BadInputException("--budget: expected a finite number, found " + budget);
        }
        if (csv != null) {
            SampledRun.requireReplaceable(csv);
        }
        Optional<OpenLoopTest> test = OpenLoopFile.read(file);
        if (test.isPresent()) {
            return Signals.during(() -> interrupted.set(true), () -> design(test.get(), options.stop()));
        }
        PosedProblem problem = PosedProblem.read(file);
        return Signals.during(() -> interrupted.set(true), () -> design(problem, options));
    }

    private int design(PosedProblem problem, DesignOptions options) {
        DesignResult result = budget == null ? problem.solve(options) : problem.solve(options, budget);
        if (csv != null) {
            SampledRun.write(csv, problem, result.policy(), seed);
        }
        output.result(DesignOutput.fields(result, options.stepRule()), () -> DesignOutput.text(result));
        boolean asAsked = result.ending() == Ending.ITERATION_LIMIT && iterations != null && tolerance == null;
        if (result.ending() != Ending.CONVERGED && !asAsked) {
            output.tell("warning: the gap is " + Numbers.brief(result.gap()) + ", above the tolerance: "
                    + DesignOutput.reason(result.ending()));
        }
        return ExitCode.OK;
    }

    private int design(OpenLoopTest test, IntPredicate stop) {
        if (tolerance != null || iterations != null || budget != null || !steps.equals("fully-corrective")) {
            throw new BadInputException(
                    "--tolerance, --iterations, --steps and --budget are for a budget of energy, and " + file
                            + " has limits");
        }
        OpenLoopOutput result = new OpenLoopOutput(test.settings(), test.design(seed, stop));
        if (csv != null) {
            try (Writer out = Files.newBufferedWriter(csv)) {
                result.writeCsv(out);
            } catch (IOException e) {
                throw SampledRun.unwritable(csv, e);
            }
        }
        output.result(result.fields(), () -> result.text() + (csv == null ? " --csv writes it." : ""));
        return ExitCode.OK;
    }

    private DesignOptions options() {
        StepRule rule = switch (steps) {
            case "fully-corrective" -> StepRule.FULLY_CORRECTIVE;
            case "open-loop" -> StepRule.OPEN_LOOP;
            default -> throw new BadInputException("--steps: expected fully-corrective or open-loop, found " + steps);
        };
        DesignOptions options = DesignOptions.DEFAULTS.withStepRule(rule);
        if (iterations != null) {
            options = options.withMaxIterations(iterations);
            // The paper's rule is there to be compared, so it runs for as long as it is asked to.
            options = rule == StepRule.OPEN_LOOP ? options.withTolerance(0) : options;
        }
        return tolerance == null ? options : options.withTolerance(tolerance);
    }
}
