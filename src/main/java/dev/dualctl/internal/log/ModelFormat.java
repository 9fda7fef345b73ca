package dev.dualctl.internal.log;

import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.ParameterEstimate;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.estimate.arx.Structure;
import java.util.Optional;

/** Estimates and predictors, as fields. */
final class ModelFormat {
    private ModelFormat() {}

    static void write(FieldWriter out, Estimate estimate) {
        out.matrix(estimate.theta()).matrix(estimate.root()).matrix(estimate.noise());
        out.i64(estimate.samples()).flag(estimate.affine());
        out.optional(
                estimate.parameters(),
                known -> out.matrix(known.change())
                        .matrix(known.root())
                        .matrix(known.misfit())
                        .f64(known.rows()));
    }

    static Estimate estimate(FieldReader in) {
        return new Estimate(
                in.matrix(),
                in.matrix(),
                in.matrix(),
                in.i64(),
                in.flag(),
                in.version() < 3
                        ? Optional.empty()
                        : in.optional(() -> new ParameterEstimate(in.matrix(), in.matrix(), in.matrix(), in.f64())));
    }

    static void write(FieldWriter out, ArxEstimate predictor) {
        out.list(predictor.equations(), equation -> {
            write(out, equation.structure());
            out.matrix(equation.theta()).matrix(equation.spread());
        });
        out.i64(predictor.samples()).matrix(predictor.effects());
    }

    static ArxEstimate predictor(FieldReader in) {
        return new ArxEstimate(
                in.list(() -> new ArxEstimate.Equation(structure(in), in.matrix(), in.matrix())),
                in.i64(),
                in.matrix());
    }

    private static void write(FieldWriter out, Structure structure) {
        out.i32(structure.pole())
                .i32(structure.order())
                .i32(structure.integrators())
                .list(structure.delays(), out::i32);
        out.flag(structure.drifts())
                .flag(structure.usesPrior())
                .matrix(structure.scales())
                .f64(structure.noise());
    }

    private static Structure structure(FieldReader in) {
        return new Structure(
                in.i32(), in.i32(), in.i32(), in.list(in::i32), in.flag(), in.flag(), in.matrix(), in.f64());
    }
}
