package dev.dualctl.internal.study;

import java.util.function.Predicate;
import java.util.stream.Stream;

/** A number that a run yields. Control of a measured state yields the first five, of outputs the next five, and identification the rest. */
public enum Measure {
    PAIRED_REGRET("pairedRegret", "paired regret"),
    /** C_T − T J*. */
    REGRET("regret", "regret"),
    /** The paired regret as a share of T J*, which compares across plants. */
    RELATIVE_REGRET("relativeRegret", "paired regret / T J*"),
    /** The largest entry of any state, start-up included. */
    PEAK_STATE("peakState", "peak state"),
    /** The true cost over that of the start gain or the prior's regulator, left as it is; start-up included. */
    COST_OVER_FIXED("costOverFixed", "cost / fixed controller's"),
    /** The true cost over that of LQG that knows the plant, on the same noise. */
    COST_OVER_LQG("costOverLqg", "cost / LQG's"),
    SECOND_HALF_OVER_LQG("secondHalfOverLqg", "second half / LQG's"),
    LAST_THIRD_OVER_LQG("lastThirdOverLqg", "last third / LQG's"),
    /** The largest error, weighed by Q, over that of LQG. */
    PEAK_ERROR_OVER_LQG("peakErrorOverLqg", "peak error / LQG's"),
    STEPS_OUTSIDE("stepsOutside", "steps outside the limits"),
    /** ‖Â − A‖ + ‖B̂ − B‖ in the Frobenius norm. */
    ERROR("error", "identification error"),
    /** Tr(W Λ⁻¹). */
    OBJECTIVE("objective", "design objective"),
    /** The energy really spent, as a share of the total budget. */
    ENERGY("energy", "energy / budget"),
    /** The objective times that share: what the same inputs would reach on exactly the budget. */
    OBJECTIVE_AT_EQUAL_ENERGY("objectiveAtEqualEnergy", "objective at equal energy");

    private final String key;
    private final String label;

    Measure(String key, String label) {
        this.key = key;
        this.label = label;
    }

    /** The one by which strategies are ranked, of those that a study has. */
    public static Measure headline(Predicate<Measure> present) {
        return Stream.of(PAIRED_REGRET, COST_OVER_LQG)
                .filter(present)
                .findFirst()
                .orElse(OBJECTIVE_AT_EQUAL_ENERGY);
    }

    /** Its name in JSON and CSV. */
    public String key() {
        return key;
    }

    /** Its name in a table or on an axis. */
    public String label() {
        return label;
    }
}
