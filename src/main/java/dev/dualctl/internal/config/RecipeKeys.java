package dev.dualctl.internal.config;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Recipe;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The key {@code recipe} of a controller file, and its inverse. */
final class RecipeKeys {
    private static final int MAX_STAGES = 256;
    private static final long MAX_STEPS = 1L << 40;

    private RecipeKeys() {}

    /** @param period the sample time, with which a stage's length may be a time */
    static Recipe read(Value value, Optional<Matrix> setpoint, Optional<Duration> period) {
        Section recipe = value.section("stages", "repeat");
        Matrix level = setpoint.orElseThrow(() -> value.refuse("needs the key setpoint, from which it begins"));
        List<Value> stages = recipe.get("stages").list();
        if (stages.isEmpty() || stages.size() > MAX_STAGES) {
            throw recipe.get("stages").refuse("expected 1 to " + MAX_STAGES + " stages, found " + stages.size());
        }
        Matrix corners = Matrix.zeros(1, 1).above(level).transpose();
        long step = 0;
        for (Value item : stages) {
            Section stage = item.section("ramp", "to", "hold");
            if (stage.has("hold") == stage.has("ramp") || stage.has("to") != stage.has("ramp")) {
                throw item.refuse("expected {ramp: STEPS, to: SETPOINT} or {hold: STEPS}");
            }
            step += steps(stage.get(stage.has("hold") ? "hold" : "ramp"), period);
            level = stage.has("to") ? next(stage.get("to"), level) : level;
            corners = corners.above(Matrix.column((double) step).above(level).transpose());
        }
        if (step == 0) {
            throw recipe.get("stages").refuse("expected a stage that takes time");
        }
        return new Recipe(corners, recipe.find("repeat").map(Value::bool).orElse(false));
    }

    private static long steps(Value length, Optional<Duration> period) {
        if (length.isNumber()) {
            return length.integer(0, MAX_STEPS);
        }
        Duration time = length.duration();
        return Math.round((double) time.toNanos()
                / (double) period.orElseThrow(
                                () -> length.refuse("a time needs timing.period; without it, give a number of steps"))
                        .toNanos());
    }

    /** A null leaves a signal's setpoint where it is. */
    private static Matrix next(Value to, Matrix level) {
        Matrix given = to.vectorWithNulls(level.rows());
        return Matrix.of(level.rows(), 1, (i, j) -> (Double.isNaN(given.get(i, 0)) ? level : given).get(i, 0));
    }

    static Map<String, Object> fields(Recipe recipe) {
        double[][] corners = recipe.corners().toRows();
        List<Map<String, Object>> stages = IntStream.range(1, corners.length)
                .<Map<String, Object>>mapToObj(k -> new TreeMap<>(Map.of(
                        "ramp",
                        (long) (corners[k][0] - corners[k - 1][0]),
                        "to",
                        Arrays.copyOfRange(corners[k], 1, corners[k].length))))
                .toList();
        return new TreeMap<>(Map.of("repeat", recipe.repeats(), "stages", stages));
    }
}
