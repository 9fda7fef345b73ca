package dev.dualctl.internal.web;

import java.util.List;

/**
 * One plot.
 *
 * @param detail what stands after the title: a unit, or a formula
 */
record Chart(String title, String detail, Axis axis, Scale scale, List<Series> series) {
    /** What runs along x. Charts with the same axis share their zoom and their cursor. */
    enum Axis {
        STEP,
        ITERATION,
        /** Steps after the step of an input, in a model. */
        LAG,
        /** Steps after an event of a run. */
        AFTER,
        /** Steps after the present one. */
        AHEAD,
        /** x = −log₁₀(1 − p), the number of nines. */
        PERCENTILE
    }

    /** How values are laid out along y. */
    enum Scale {
        LINEAR,
        LOG,
        /** Linear, and fitted to all but the left edge, where an estimate is still wild. */
        SETTLING,
        /** One lane for each series. */
        LANES
    }

    static Chart overSteps(String title, String detail, Scale scale, List<Series> series) {
        return new Chart(title, detail, Axis.STEP, scale, series);
    }

    Chart with(List<Series> other) {
        return new Chart(title, detail, axis, scale, other);
    }
}
