package dev.dualctl.internal.config;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.ValidRange;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads {@code limits: {input: {min, max, rate, safe}, state: {min, max}, fallback: {input, gain}}}, and other keys that hold bounds or must keep them. */
final class LimitKeys {
    /** The bounds of some signals, as columns. */
    private record Range(List<String> names, Matrix min, Matrix max) {
        static Range read(Optional<Section> section, List<String> names) {
            Matrix min = bounds(section.flatMap(s -> s.find("min")), names.size(), NEGATIVE_INFINITY);
            Matrix max = bounds(section.flatMap(s -> s.find("max")), names.size(), POSITIVE_INFINITY);
            for (int i = 0; i < names.size(); i++) {
                if (min.get(i, 0) >= max.get(i, 0)) {
                    throw section.orElseThrow()
                            .get("min")
                            .refuse("expected min below max, found min=" + Numbers.brief(min.get(i, 0)) + " max="
                                    + Numbers.brief(max.get(i, 0)) + " for " + names.get(i));
                }
            }
            return new Range(names, min, max);
        }

        Matrix clamp(Matrix point) {
            return Matrix.of(
                    names.size(), 1, (i, j) -> Math.min(max.get(i, 0), Math.max(min.get(i, 0), point.get(i, 0))));
        }

        Matrix within(Value value) {
            Matrix point = value.vector(names.size());
            if (!clamp(point).minus(point).isZero()) {
                throw value.refuse("expected values from " + min.transpose() + " to " + max.transpose() + ", found "
                        + point.transpose());
            }
            return point;
        }
    }

    private LimitKeys() {}

    static Limits read(Value value, Measured measured, List<String> states, List<String> inputs) {
        Section limits = value.section("input", measured.key(), "fallback");
        Optional<Section> input = limits.find("input").map(v -> v.section("min", "max", "rate", "safe"));
        Range inputRange = Range.read(input, inputs);
        Range stateRange = Range.read(limits.find(measured.key()).map(v -> v.section("min", "max")), states);
        Matrix safe = input.flatMap(s -> s.find("safe"))
                .map(inputRange::within)
                .orElse(inputRange.clamp(Matrix.zeros(inputs.size(), 1)));
        if (limits.has("fallback") && !limits.has(measured.key())) {
            throw limits.get("fallback").refuse("takes over outside limits." + measured.key() + ", which is missing");
        }
        return new Limits(
                inputRange.min,
                inputRange.max,
                rate(input.flatMap(s -> s.find("rate")), inputs),
                stateRange.min,
                stateRange.max,
                safe,
                limits.find("fallback").map(v -> fallback(v, inputRange, safe, states.size())));
    }

    /** A value for each input, within its limits. */
    static Matrix input(Value value, Settings settings) {
        Limits limits = settings.limits();
        return new Range(settings.inputs(), limits.inputMin(), limits.inputMax()).within(value);
    }

    /** A value within its limits for each input, or NaN for a null. */
    static Matrix inputOrNull(Value value, Limits limits) {
        Matrix given = value.vectorWithNulls(limits.inputMin().rows());
        for (int j = 0; j < given.rows(); j++) {
            if (Math.abs(limits.clamp(j, given.get(j, 0)) - given.get(j, 0)) > 0) {
                throw value.refuse("expected values from " + limits.inputMin().transpose() + " to "
                        + limits.inputMax().transpose() + " or null, found " + given.transpose());
            }
        }
        return given;
    }

    /** Reads {@code maxMissing}. A list covers the disturbances if it is long enough to. */
    static ValidRange withMaxMissing(Value value, Settings settings) {
        int size = value.isList() && value.list().size() == settings.stateCount()
                ? settings.stateCount()
                : settings.controlled().size();
        Matrix steps = value.vectorWithNulls(size);
        if (Arrays.stream(steps.toArray()).anyMatch(count -> count < 0 || Math.abs(count - Math.rint(count)) > 0)) {
            throw value.refuse("expected whole numbers of steps, from 0 up, found " + steps.transpose());
        }
        return new ValidRange(
                settings.valid().min(),
                settings.valid().max(),
                Matrix.of(settings.stateCount(), 1, (i, j) -> i < size && steps.get(i, 0) > 0 ? steps.get(i, 0) : 0));
    }

    /** Reads {@code valid: {min, max}}. It covers the disturbances if a list is long enough to. */
    static ValidRange valid(Value value, Settings settings) {
        Section valid = value.section("min", "max");
        boolean coversAll = Stream.of("min", "max")
                .flatMap(key -> valid.find(key).stream())
                .anyMatch(bound -> bound.isList() && bound.list().size() == settings.stateCount());
        Range given = Range.read(Optional.of(valid), coversAll ? settings.states() : settings.controlled());
        ValidRange range = new ValidRange(given.min, given.max).onSignals(settings.stateCount());
        for (int i = 0; i < settings.stateCount(); i++) {
            if (range.bounds(i) && settings.wrap().get(i, 0) > 0) {
                throw value.refuse("expected null for " + settings.states().get(i)
                        + ", which is an angle: with wrap, its value may be any number of turns");
            }
        }
        return range;
    }

    /** A gain acts about an input of zero, as every gain does; without one the fallback holds the safe input. */
    private static Limits.Fallback fallback(Value value, Range range, Matrix safe, int n) {
        Section fallback = value.section("input", "gain");
        int m = safe.rows();
        return new Limits.Fallback(
                fallback.find("input")
                        .map(range::within)
                        .orElse(fallback.has("gain") ? range.clamp(Matrix.zeros(m, 1)) : safe),
                fallback.find("gain").map(v -> v.matrix(m, n)).orElse(Matrix.zeros(m, n)));
    }

    private static Matrix rate(Optional<Value> value, List<String> inputs) {
        Matrix rate = bounds(value, inputs.size(), POSITIVE_INFINITY);
        for (int i = 0; i < inputs.size(); i++) {
            if (rate.get(i, 0) <= 0) {
                throw value.orElseThrow()
                        .refuse("expected a positive change per step, found " + Numbers.brief(rate.get(i, 0)) + " for "
                                + inputs.get(i));
            }
        }
        return rate;
    }

    /** A vector in which null or an infinity of the sign of {@code open} leaves a signal unbounded. */
    private static Matrix bounds(Optional<Value> given, int size, double open) {
        if (given.isEmpty() || isOpen(given.get(), open)) {
            return Matrix.of(size, 1, (i, j) -> open);
        }
        Value value = given.get();
        if (!value.isList() || value.list().stream().noneMatch(item -> isOpen(item, open))) {
            return value.vector(size);
        }
        List<Value> items = value.list();
        if (items.size() != size) {
            throw value.refuse("expected a list of " + size + ", found one of " + items.size());
        }
        return Matrix.of(
                size,
                1,
                (i, j) -> isOpen(items.get(i), open) ? open : items.get(i).number());
    }

    private static boolean isOpen(Value bound, double open) {
        return bound.isNull() || bound.scalar().matches((open < 0 ? "-" : "\\+?") + "(?i)\\.?inf(inity)?");
    }
}
