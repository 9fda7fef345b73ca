package dev.dualctl.internal.config;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.design.DesignOptions;
import dev.dualctl.internal.design.DesignProblem;
import dev.dualctl.internal.design.DesignProblem.Term;
import dev.dualctl.internal.design.DesignResult;
import dev.dualctl.internal.design.PolicyDesign;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.settings.Settings;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A design problem as its user posed it, in a file or in a program, so that a refusal can name the place even if only
 * solving finds the fault.
 */
public final class PosedProblem {
    /** A policy has m (n + m) numbers a step, and all of them are kept if its moments never settle. */
    private static final long MAX_POLICY_NUMBERS = 15_000_000;

    private static final int MAX_TERMS = 200;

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

    /** A term before it is checked. Without an end it lasts to the horizon. */
    private record PosedTerm(Optional<? extends Source> until, Source weight) {}

    private final Function<String, BadInputException> refusal;
    private final Source budget;
    private final Matrix x0;
    private final DesignProblem problem;

    /** @param optional the value of each key that has a default */
    private PosedProblem(
            LinearSystem system,
            Source steps,
            List<PosedTerm> terms,
            Source budget,
            Function<String, Optional<? extends Source>> optional,
            Optional<Matrix> knownInformation,
            Function<String, BadInputException> refusal) {
        this.budget = budget;
        this.refusal = refusal;
        int n = system.states();
        int d = n + system.inputs();
        long horizon = steps.integer(1, MAX_POLICY_NUMBERS / ((long) system.inputs() * d));
        x0 = optional.apply("x0").map(v -> v.vector(n)).orElse(Matrix.zeros(n, 1));
        problem = new DesignProblem(
                system,
                optional.apply("noise").map(v -> v.semidefinite(n)).orElse(Matrix.zeros(n, n)),
                x0.times(x0.transpose()),
                horizon,
                terms.stream()
                        .map(term -> new Term(
                                term.until.map(v -> v.integer(1, horizon)).orElse(horizon),
                                term.weight.semidefinite(d)))
                        .sorted(Comparator.comparingLong(Term::until))
                        .toList(),
                optional.apply("priorInformation")
                        .map(v -> v.semidefinite(d))
                        .or(() -> knownInformation.map(known -> withoutOffset(known, d)))
                        .orElse(Matrix.zeros(d, d)),
                optional.apply("costWeight").map(v -> v.semidefinite(d)).orElse(Matrix.zeros(d, d)),
                Matrix.zeros(n, n),
                optional.apply("budgetWeight").map(v -> budgetWeight(v, n, d)).orElse(Matrix.identity(d)),
                Matrix.zeros(n, n),
                budget.number());
    }

    public static PosedProblem read(Path path) {
        Section file = Yaml.read(path).section(KEYS);
        Optional<Settings.Prior> prior = file.find("prior").map(value -> prior(value, file));
        LinearSystem system = prior.map(Settings.Prior::system).orElseGet(() -> ModelKeys.system(file));
        List<PosedTerm> terms = counted(file.get("terms").list(), file.get("terms")).stream()
                .map(item -> item.section("until", "weight"))
                .map(term -> new PosedTerm(term.find("until"), term.get("weight")))
                .toList();
        Function<String, Optional<? extends Source>> optional = key -> file.find(key)
                .or(() -> file.find("prior")
                        .filter(v -> key.equals("noise"))
                        .flatMap(v -> PriorKeys.model(v).find(key)));
        return new PosedProblem(
                system,
                file.get("horizon"),
                terms,
                file.get("budget"),
                optional,
                prior.map(Settings.Prior::information),
                file::refuse);
    }

    /**
     * From a program's arguments, which are checked as a file's keys are.
     *
     * @param keys a matrix for each key but the terms; a number is 1×1
     * @param terms the end and the weight of each
     */
    public static PosedProblem of(Map<String, double[][]> keys, List<Map.Entry<Long, double[][]>> terms) {
        Function<String, Source> key = name -> new Argument(name, keys.getOrDefault(name, new double[0][]));
        int n = key.apply("A").form().entries().rows();
        int m = key.apply("B").form().entries().columns();
        ModelKeys.checkSizes(n, key.apply("A"), m, key.apply("B"));
        return new PosedProblem(
                new LinearSystem(key.apply("A").matrix(n, n), key.apply("B").matrix(n, m)),
                key.apply("horizon"),
                counted(terms, key.apply("terms")).stream()
                        .map(term -> new PosedTerm(
                                Optional.of(new Argument(
                                        "terms.until",
                                        new double[][] {{term.getKey().doubleValue()}})),
                                new Argument("terms.weight", term.getValue())))
                        .toList(),
                key.apply("budget"),
                name -> Optional.of(name).filter(keys::containsKey).map(key),
                Optional.empty(),
                BadInputException::new);
    }

    public DesignProblem problem() {
        return problem;
    }

    public Matrix x0() {
        return x0;
    }

    /** Solves the problem, or refuses it if no policy keeps the budget with a finite objective. */
    public DesignResult solve(DesignOptions options) {
        return solve(problem, options, budget::refuse);
    }

    /** The same with a budget in place of the file's. */
    public DesignResult solve(DesignOptions options, double budget) {
        return solve(problem.withBudget(budget), options, fault -> new BadInputException("budget: " + fault));
    }

    private DesignResult solve(
            DesignProblem posed, DesignOptions options, Function<String, BadInputException> budgetRefusal) {
        DesignResult result;
        try {
            result = PolicyDesign.solve(posed, options);
        } catch (BadInputException unsolvable) {
            throw refusal.apply(unsolvable.getMessage());
        }
        if (result.ending() == DesignResult.Ending.BUDGET_TOO_SMALL) {
            throw budgetRefusal.apply("infeasible: expected more than " + Numbers.brief(result.minBudget())
                    + ", the least that any policy spends, found " + Numbers.brief(posed.budget()));
        }
        return result;
    }

    private static Settings.Prior prior(Value value, Section file) {
        if (file.has("A") || file.has("B") || file.has("continuous")) {
            throw value.refuse("expected the model either here or as A and B, found both");
        }
        return PriorKeys.read(value);
    }

    private static <T> List<T> counted(List<T> terms, Source key) {
        if (terms.isEmpty() || terms.size() > MAX_TERMS) {
            throw key.refuse("expected 1 to " + MAX_TERMS + " terms, found " + terms.size());
        }
        return terms;
    }

    private static Matrix budgetWeight(Source value, int n, int d) {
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
