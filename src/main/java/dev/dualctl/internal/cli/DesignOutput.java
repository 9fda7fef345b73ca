package dev.dualctl.internal.cli;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.design.DesignOptions.StepRule;
import dev.dualctl.internal.design.DesignResult;
import dev.dualctl.internal.design.DesignResult.Ending;
import dev.dualctl.internal.design.DesignResult.Share;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.lq.Policy.Segment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** A design as JSON fields and as text. */
final class DesignOutput {
    private static final int RUNS_SHOWN = 8;

    /** Wider matrices do not fit a line. */
    private static final int MAX_ENTRIES_SHOWN = 8;

    private DesignOutput() {}

    static Map<String, Object> fields(DesignResult result, StepRule rule) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("objective", result.objective());
        fields.put("lowerBound", result.lowerBound());
        fields.put("gap", result.gap());
        fields.put("budgetUsed", result.budgetUsed());
        fields.put("leastBudget", result.minBudget());
        fields.put("iterations", result.iterations());
        fields.put("sweeps", result.sweeps());
        fields.put("ending", result.ending().name().toLowerCase(Locale.ROOT).replace('_', '-'));
        fields.put("history", result.history());
        fields.put("policy", steps(result.policy()));
        if (rule == StepRule.OPEN_LOOP) {
            fields.put(
                    "mixtureWeights",
                    result.mixture().stream().map(Share::weight).toList());
            fields.put(
                    "atoms",
                    result.mixture().stream()
                            .map(share -> steps(share.policy()))
                            .toList());
        }
        return fields;
    }

    static String text(DesignResult result) {
        return """
                Objective    %s
                Lower bound  %s, a gap of %s
                Budget used  %s, of which %s cannot be avoided
                Iterations   %s: %s

                Policy u = -K x + probe; --json gives every step
                %s""".formatted(
                        Numbers.brief(result.objective()),
                        Numbers.brief(result.lowerBound()),
                        String.format(Locale.ROOT, "%.2g", result.gap()),
                        Numbers.brief(result.budgetUsed()),
                        Numbers.brief(result.minBudget()),
                        result.iterations(),
                        reason(result.ending()),
                        firstRuns(result.policy()));
    }

    static String reason(Ending ending) {
        return switch (ending) {
            case CONVERGED -> "the gap is within the tolerance";
            case ITERATION_LIMIT -> "--iterations allows no more";
            case STOPPED -> "interrupted";
            case STALLED -> "rounding keeps the gap from closing further";
            case BUDGET_TOO_SMALL -> "the budget leaves no choice";
        };
    }

    private static String firstRuns(Policy policy) {
        List<Segment> segments = policy.segments().stream().limit(RUNS_SHOWN).toList();
        if (segments.get(0).gain().toArray().length > MAX_ENTRIES_SHOWN) {
            return "";
        }
        List<String> times = new ArrayList<>();
        long time = 0;
        for (Segment segment : segments) {
            times.add("t = " + time + (segment.steps() > 1 ? " to " + (time + segment.steps() - 1) : ""));
            time += segment.steps();
        }
        String grid = TextTable.of(
                times,
                List.of("K", "probe covariance"),
                (i, j) -> (j == 0 ? segments.get(i).gain() : segments.get(i).probe()).toString());
        return grid + (time < policy.steps() ? "  and " + (policy.steps() - time) + " more steps" : "");
    }

    private static Map<String, Object> steps(Policy policy) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("gains", perStep(policy, Segment::gain));
        fields.put("probeCovariances", perStep(policy, Segment::probe));
        return fields;
    }

    /** Spelt out only while it is being printed, since a run may have millions of steps. */
    private static Iterable<Matrix> perStep(Policy policy, Function<Segment, Matrix> part) {
        return () -> policy.segments().stream()
                .flatMap(segment -> Collections.nCopies(Math.toIntExact(segment.steps()), part.apply(segment)).stream())
                .iterator();
    }
}
