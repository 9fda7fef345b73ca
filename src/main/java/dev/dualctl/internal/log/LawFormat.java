package dev.dualctl.internal.log;

import dev.dualctl.internal.actuate.Constraints;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.Foresight;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.actuate.LinearLaw;
import dev.dualctl.internal.actuate.TargetProblem;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.strategy.limits.IncrementLoop;
import java.util.Arrays;
import java.util.Optional;

/** Laws, as fields. A law's kind says which arithmetic replays it, and format 1 has only one. */
final class LawFormat {
    /** No plan has more rows, or looks further ahead. */
    private static final int MAX_ROWS = 1024;

    private static final int MAX_STEPS = 1024;

    private LawFormat() {}

    static void write(FieldWriter out, ControlLaw law) {
        out.i8(law instanceof IncrementalLaw ? Format.INCREMENTAL_LAW : Format.LINEAR_LAW)
                .i64(law.origin());
        out.list(
                law.policy().segments(),
                segment -> out.i64(segment.steps()).matrix(segment.gain()).matrix(segment.probe()));
        out.matrix(law.target()).matrix(law.periodic());
        if (law instanceof IncrementalLaw incremental) {
            out.matrix(incremental.reach());
        }
        out.optional(
                Optional.of(law.constraints()).filter(constraints -> !constraints.equals(Constraints.NONE)),
                constraints -> write(out, constraints));
    }

    static ControlLaw law(FieldReader in) {
        byte kind = in.version() == 1 ? Format.LINEAR_LAW : in.i8();
        long origin = in.i64();
        Policy policy = new Policy(in.list(() -> new Policy.Segment(in.i64(), in.matrix(), in.matrix())));
        ControlLaw law = switch (kind) {
            case Format.LINEAR_LAW -> new LinearLaw(origin, policy, in.matrix(), in.matrix());
            case Format.INCREMENTAL_LAW ->
                new IncrementalLaw(origin, policy, in.matrix(), in.matrix(), in.matrix(), Constraints.NONE);
            default -> throw new IllegalArgumentException("its kind of law, " + kind + ", is unknown");
        };
        return in.version() == 1
                ? law
                : in.optional(() -> constraints(in, law)).map(law::with).orElse(law);
    }

    private static void write(FieldWriter out, Constraints constraints) {
        out.optional(
                constraints.derivation(),
                from -> out.matrix(from.predictor()).matrix(from.safeInput()).matrix(from.rows()));
        if (constraints.derivation().isEmpty()) {
            out.matrix(constraints.free());
        }
        out.matrix(constraints.correction()).matrix(constraints.impulse()).matrix(constraints.bounds());
        out.i32(constraints.firstStateRow()).matrix(constraints.setpointRange());
        out.optional(
                constraints.foresight(), ahead -> out.matrix(ahead.responses()).matrix(ahead.rows()));
        out.optional(
                constraints.target(),
                problem -> out.matrix(problem.lasting())
                        .matrix(problem.inputOfRow())
                        .matrix(problem.effects())
                        .matrix(problem.signals())
                        .matrix(problem.preferred())
                        .matrix(problem.towardsPreferred())
                        .matrix(problem.recentring())
                        .matrix(problem.opposites()));
    }

    private static Constraints constraints(FieldReader in, ControlLaw law) {
        Optional<Constraints.Derivation> derivation =
                in.version() < 3 ? Optional.empty() : in.optional(() -> derivation(in));
        Matrix free = derivation.map(from -> IncrementLoop.free(from, law)).orElseGet(in::matrix);
        return new Constraints(
                free,
                in.matrix(),
                in.matrix(),
                in.matrix(),
                in.i32(),
                in.matrix(),
                derivation,
                in.version() < 3 ? Optional.empty() : in.optional(() -> new Foresight(in.matrix(), in.matrix())),
                in.version() < 3
                        ? Optional.empty()
                        : in.optional(() -> new TargetProblem(
                                in.matrix(),
                                in.matrix(),
                                in.matrix(),
                                in.matrix(),
                                in.matrix(),
                                in.matrix(),
                                in.matrix(),
                                in.matrix())));
    }

    private static Constraints.Derivation derivation(FieldReader in) {
        Constraints.Derivation from = new Constraints.Derivation(in.matrix(), in.matrix(), in.matrix());
        if (from.rows().rows() > MAX_ROWS
                || from.predictor().columns() > Settings.MAX_REGRESSORS
                || from.predictor().rows() + from.safeInput().rows() > Settings.MAX_SIGNALS
                || Arrays.stream(from.rows().toArray()).anyMatch(entry -> entry > MAX_STEPS)) {
            throw new IllegalArgumentException("its plan for the limits is larger than any that dualctl makes");
        }
        in.spend((long) Double.BYTES * from.rows().rows() * from.predictor().columns());
        return from;
    }
}
