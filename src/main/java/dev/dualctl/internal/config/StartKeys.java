package dev.dualctl.internal.config;

import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads {@code start: {gain, pid, steps, probe}}. */
final class StartKeys {
    private StartKeys() {}

    /** The section may have {@code more} keys, for another reader. */
    static Settings.Start read(Value value, Cost cost, Optional<Matrix> noise, String... more) {
        int n = cost.q().rows();
        int m = cost.r().rows();
        Section start = value.section(Stream.concat(Stream.of("gain", "steps", "probe"), Stream.of(more))
                .toList());
        Settings.Start usual = usual(cost, noise);
        return new Settings.Start(
                start.find("gain").map(v -> v.matrix(m, n)).orElse(usual.gain()),
                start.find("steps").map(v -> v.integer(0, Long.MAX_VALUE)).orElse(usual.steps()),
                start.find("probe").map(v -> v.semidefinite(m)).orElse(usual.probe()));
    }

    static Settings.Start usual(Cost cost, Optional<Matrix> noise) {
        int n = cost.q().rows();
        int m = cost.r().rows();
        return new Settings.Start(Matrix.zeros(m, n), Math.max(20, 4L * (n + m)), modestProbe(cost, noise));
    }

    static Optional<Settings.Pid> pid(Value value, int n, int m) {
        Section start = value.section("gain", "steps", "probe", "pid");
        return start.find("pid").map(given -> {
            if (start.has("gain")) {
                throw given.refuse("expected either gain or pid, found both");
            }
            Section keys = given.section("kp", "ki", "kd");
            List<Matrix> gains = Stream.of("kp", "ki", "kd")
                    .map(key -> keys.find(key).map(v -> v.matrix(m, n)).orElse(Matrix.zeros(m, n)))
                    .toList();
            if (gains.stream().allMatch(Matrix::isZero)) {
                throw given.refuse("expected at least one of kp, ki and kd that is not zero");
            }
            return new Settings.Pid(gains.get(0), gains.get(1), gains.get(2));
        });
    }

    /**
     * The default probe. It costs as much a step as a disturbance does; with unknown noise, it is a tenth of each
     * input's tolerance.
     */
    private static Matrix modestProbe(Cost cost, Optional<Matrix> noise) {
        double share = noise.map(cost.q()::dot).orElse(0.0) / cost.r().rows();
        return Symmetric.inverse(cost.r()).times(share > 0 ? share : 0.01);
    }
}
