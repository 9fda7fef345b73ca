package dev.dualctl.internal.config;

import dev.dualctl.internal.base.Numbers;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.SettingsBuilder;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads {@code start: {gain, pid, steps, probe, move, input}}. */
final class StartKeys {
    private static final List<String> OF_A_LAW = List.of("gain", "steps", "probe", "pid");
    private static final List<String> HINTS = List.of("move", "input");
    private static final List<String> ALL =
            Stream.concat(OF_A_LAW.stream(), HINTS.stream()).toList();

    private StartKeys() {}

    /** Sets all but the PID. A section that has only hints names no law to start from. */
    static void addTo(SettingsBuilder builder, Value value) {
        Settings settings = builder.build();
        Section start = value.section(ALL);
        start.find("move").ifPresent(move -> builder.firstMove(firstMove(move, settings)));
        start.find("input").ifPresent(input -> builder.startInput(LimitKeys.input(input, settings)));
        if (OF_A_LAW.stream().anyMatch(start::has) || HINTS.stream().noneMatch(start::has)) {
            builder.start(read(start, settings.cost(), settings.noise()));
        }
    }

    private static Matrix firstMove(Value value, Settings settings) {
        Matrix moves = value.vector(settings.inputCount());
        for (int i = 0; i < moves.rows(); i++) {
            double move = moves.get(i, 0);
            double range = settings.limits().inputRange(i);
            if (move <= 0 || move > range) {
                throw value.refuse("expected a positive size"
                        + (move > range ? " of at most the input's range, " + Numbers.brief(range) : "") + ", found "
                        + Numbers.brief(move) + " for " + settings.inputs().get(i));
            }
        }
        return moves;
    }

    private static Settings.Start read(Section start, Cost cost, Optional<Matrix> noise) {
        int n = cost.q().rows();
        int m = cost.r().rows();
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
        Section start = value.section(ALL);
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
