package dev.dualctl.internal.config;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.control.Settings;
import dev.dualctl.internal.design.DesignOptions;
import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.design.DesignProblem.Term;
import dev.dualctl.internal.design.DesignResult;
import dev.dualctl.internal.design.FrankWolfe;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.LinearSystem;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A design problem as its user wrote it, so that a refusal can name the place even if only solving finds the fault. */
public final class ProblemFile {
    /** A policy has m (n + m) numbers a step, and all of them are kept if its moments never settle. */
    private static final long MOST_POLICY_NUMBERS = 15_000_000;

    private static final int MOST_TERMS = 200;

    private static final List<String> KEYS = List.of(
            "A",
            "B",
            "continuous",
            "prior",
            "noise",
            "x0",
            "horizon",
            "terms",
            "priorInformation",
            "costWeight",
            "budgetWeight",
            "budget");

    private final Section file;
    private final Matrix x0;
    private final DesignProblem problem;

    private ProblemFile(Value whole) {
        file = whole.section(KEYS);
        Optional<Settings.Prior> prior = file.find("prior").map(this::prior);
        LinearSystem system = prior.map(Settings.Prior::system).orElseGet(() -> ModelKeys.system(file));
        int n = system.states();
        int d = n + system.inputs();
        long horizon = file.get("horizon").integer(1, MOST_POLICY_NUMBERS / ((long) system.inputs() * d));
        x0 = file.find("x0").map(v -> v.vector(n)).orElse(Matrix.zeros(n, 1));
        problem = new DesignProblem(
                system,
                file.find("noise")
                        .or(() -> file.find("prior")
                                .flatMap(v -> PriorKeys.model(v).find("noise")))
                        .map(v -> v.semidefinite(n))
                        .orElse(Matrix.zeros(n, n)),
                x0.times(x0.transpose()),
                horizon,
                terms(file.get("terms"), horizon, d),
                file.find("priorInformation")
                        .map(v -> v.semidefinite(d))
                        .or(() -> prior.map(known -> withoutOffset(known.information(), d)))
                        .orElse(Matrix.zeros(d, d)),
                file.find("costWeight").map(v -> v.semidefinite(d)).orElse(Matrix.zeros(d, d)),
                Matrix.zeros(n, n),
                file.find("budgetWeight").map(v -> budgetWeight(v, n, d)).orElse(Matrix.identity(d)),
                Matrix.zeros(n, n),
                file.get("budget").number());
    }

    public static ProblemFile read(Path file) {
        return new ProblemFile(Yaml.read(file));
    }

    /** Parses text as if it stood in {@code file}, which refusals name and other paths are relative to. */
    public static ProblemFile parse(String text, Path file) {
        return new ProblemFile(Yaml.parse(text, file));
    }

    public DesignProblem problem() {
        return problem;
    }

    public Matrix x0() {
        return x0;
    }

    /** Solves the problem, or refuses it if no policy keeps the budget with a finite objective. */
    public DesignResult solve(DesignOptions options) {
        return solve(problem, options, file.get("budget")::refuse);
    }

    /** The same with a budget in place of the file's. */
    public DesignResult solve(DesignOptions options, double budget) {
        return solve(problem.withBudget(budget), options, fault -> new BadInputException("budget: " + fault));
    }

    private DesignResult solve(
            DesignProblem posed, DesignOptions options, Function<String, BadInputException> budgetRefusal) {
        DesignResult result;
        try {
            result = FrankWolfe.solve(posed, options);
        } catch (BadInputException unsolvable) {
            throw file.refuse(unsolvable.getMessage());
        }
        if (result.ending() == DesignResult.Ending.BUDGET_TOO_SMALL) {
            throw budgetRefusal.apply("infeasible: expected more than " + Numbers.brief(result.leastBudget())
                    + ", the least that any policy spends, found " + Numbers.brief(posed.budget()));
        }
        return result;
    }

    private Settings.Prior prior(Value value) {
        if (file.has("A") || file.has("B") || file.has("continuous")) {
            throw value.refuse("expected the model either here or as A and B, found both");
        }
        return PriorKeys.read(value);
    }

    private static List<Term> terms(Value value, long horizon, int d) {
        List<Value> items = value.list();
        if (items.isEmpty() || items.size() > MOST_TERMS) {
            throw value.refuse("expected 1 to " + MOST_TERMS + " terms, found " + items.size());
        }
        return items.stream()
                .map(item -> item.section("until", "weight"))
                .map(term -> new Term(
                        term.find("until").map(v -> v.integer(1, horizon)).orElse(horizon),
                        term.get("weight").semidefinite(d)))
                .sorted(Comparator.comparingLong(Term::until))
                .toList();
    }

    private static Matrix budgetWeight(Value value, int n, int d) {
        Matrix weight = value.semidefinite(d);
        if (!Symmetric.isPositiveDefinite(weight.block(n, n, d - n, d - n))) {
            throw value.refuse("expected a weight on every input, or the budget would not limit them");
        }
        return weight;
    }

    /** What is known of A and B when the offset, whose row and column come last, is not: the Schur complement. */
    private static Matrix withoutOffset(Matrix information, int d) {
        Matrix known = information.block(0, 0, d, d);
        if (information.rows() == d || information.get(d, d) == 0) {
            return known;
        }
        Matrix coupling = information.block(0, d, d, 1);
        return known.plus(-1 / information.get(d, d), coupling.times(coupling.transpose()));
    }
}
