package dev.dualctl.internal.config;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sim.rig.Profile;
import dev.dualctl.internal.sim.rig.Schedule;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Reads {@code scenario: {steps, setpoint, load, jitter}}. */
final class ScenarioKeys {
    private ScenarioKeys() {}

    /** @param output0 the outputs at the start, which are the setpoint until the scenario gives one */
    static Schedule read(Optional<Value> value, Matrix output0, int loads) {
        Optional<Section> scenario = value.map(given -> given.section("steps", "setpoint", "load", "jitter"));
        Matrix none = Matrix.zeros(loads, 1);
        return new Schedule(
                scenario.flatMap(keys -> keys.find("steps")).stream()
                        .mapToLong(steps -> steps.integer(1, 1_000_000_000))
                        .findFirst(),
                scenario.flatMap(keys -> keys.find("setpoint"))
                        .map(given -> profile(given, output0, Noise.Stream.SETPOINTS)),
                scenario.flatMap(keys -> keys.find("load"))
                        .map(given -> profile(given, none, Noise.Stream.LOADS))
                        .orElse(Profile.Listed.constant(none)),
                scenario.flatMap(keys -> keys.find("jitter"))
                        .map(given -> RigFile.deviations(given, loads))
                        .orElse(none));
    }

    /** A vector, vectors by the step at which each begins, or {@code {every, from, min, max}}. */
    private static Profile profile(Value value, Matrix before, Noise.Stream stream) {
        int size = before.rows();
        if (!value.isSection()) {
            return Profile.Listed.constant(value.vector(size));
        }
        if (value.entries().containsKey("every")) {
            Section drawn = value.section("every", "from", "min", "max");
            return new Profile.Drawn(
                    before,
                    drawn.find("from")
                            .map(from -> from.integer(0, Long.MAX_VALUE))
                            .orElse(0L),
                    drawn.get("every").integer(1, Long.MAX_VALUE),
                    drawn.get("min").vector(size),
                    drawn.get("max").vector(size),
                    stream);
        }
        NavigableMap<Long, Matrix> values = new TreeMap<>(Map.of(0L, before));
        value.entries().forEach((step, vector) -> {
            if (!step.matches("\\d{1,18}")) {
                throw vector.refuse(
                        "expected the step at which a value begins, such as 750, or the keys every, from, min, max");
            }
            values.put(Long.parseLong(step), vector.vector(size));
        });
        return new Profile.Listed(values);
    }
}
