package dev.dualctl.internal.study.everyday;

import static java.util.stream.Collectors.joining;

import dev.dualctl.internal.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The controller file that a user would write for a plant. */
final class ControllerText {
    private ControllerText() {}

    static String of(EverydayPlant plant, Conditions conditions, Told told, PiGains fixed) {
        boolean states = plant.family() == Family.STATES;
        Conditions.Start start = conditions.start;
        List<String> lines = new ArrayList<>(List.of(
                (states ? "states: " : "outputs: ") + plant.signals(),
                "inputs: " + plant.size(),
                "cost: {%s, inputTolerance: %s}"
                        .formatted(
                                states ? "stateTolerance: [1, null]" : "outputTolerance: 1",
                                perLoop(plant, Loop::effort)),
                "setpoint: 0",
                "limits: {input: {min: 0, max: %s, safe: %s}}"
                        .formatted(Loop.MAX_INPUT, perLoop(plant, loop -> start.safe() * loop.rest())),
                "forgetting: " + conditions.forgetting,
                "seed: " + plant.seed()));
        List<String> startKeys = new ArrayList<>();
        if (start.input() != start.safe()) {
            startKeys.add("input: " + perLoop(plant, loop -> start.input() * loop.rest()));
        }
        if (told == Told.PID) {
            startKeys.add("pid: {kp: %s, ki: %s}".formatted(rows(fixed.kp()), rows(fixed.ki())));
        }
        if (!startKeys.isEmpty()) {
            lines.add(startKeys.stream().collect(joining(", ", "start: {", "}")));
        }
        if (told == Told.DIRECTION) {
            Matrix signs = Matrix.of(
                    plant.signals(),
                    plant.size(),
                    (i, j) -> Math.signum(plant.gains().get(plant.loopOf(i), j)));
            lines.add("prior: {sign: " + rows(signs) + "}");
        }
        return String.join("\n", lines);
    }

    private static String perLoop(EverydayPlant plant, ToDoubleFunction<Loop> entry) {
        return Arrays.toString(plant.loops().stream().mapToDouble(entry).toArray());
    }

    private static String rows(Matrix matrix) {
        return Arrays.deepToString(matrix.toRows());
    }
}
