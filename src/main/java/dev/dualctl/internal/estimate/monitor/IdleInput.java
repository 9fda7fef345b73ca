package dev.dualctl.internal.estimate.monitor;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Form;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.ChiSquare;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.RegressorLayout;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The explanation that an input has stopped acting, as under a failed supply or a seized valve. With that input's values held, the
 * whitened residuals e are then a constant. Its effect f is fitted as e = c + g f, and it is idle if g is surely near zero.
 */
public final class IdleInput implements Stateful {
    /** All inputs at once. */
    public static final int ALL = -1;

    /** g must be below this by so many standard errors. */
    private static final double MAX_GAIN = 0.5;

    private static final double STANDARD_ERRORS = 3;

    /** A large fault takes the plant where the model is less exact, so this share of its squares may stay unexplained. */
    private static final double MODEL_ERROR = 0.02;

    /** The constant is a mean over about this many rows. */
    private static final double MEMORY = 8;

    private static final int ROWS_BEFORE = 4;

    /** The estimate of an integrator may be this unstable. */
    private static final double MAX_RADIUS = 1.005;

    private final ChangeDetector detector;
    private final RegressorLayout layout;
    private final int input;
    private final double[] reference;
    private final double[] held;
    private final double[] constant;
    private long age;

    private IdleInput(ChangeDetector detector, RegressorLayout layout, int input, double[] reference) {
        this.detector = detector;
        this.layout = layout;
        this.input = input;
        this.reference = reference.clone();
        held = new double[reference.length];
        constant = new double[layout.states()];
    }

    public static Form<IdleInput> form(RegressorLayout layout) {
        return Form.ofPart(archive -> new IdleInput(
                new ChangeDetector(archive.get("estimate", Estimate.class), true),
                layout,
                archive.count("input", ALL),
                new double[layout.width()]));
    }

    /** The one that explains the latest rows, or null. */
    public static @Nullable IdleInput find(
            ChangeDetector detector, RecentRows recent, RegressorLayout layout, int suspectRows) {
        // A seized valve stays where it was, so the rows from before agree with it. A failed supply comes with a jump.
        for (int rows : new int[] {suspectRows + ROWS_BEFORE, suspectRows}) {
            for (int input = layout.inputs() > 1 ? layout.inputs() - 1 : ALL;
                    input >= ALL && rows > 2 && rows <= recent.size();
                    input--) {
                IdleInput idle = new IdleInput(detector, layout, input, recent.row(rows - 1));
                if (idle.explains(recent, rows)) {
                    return canWait(detector.estimate(), layout) ? idle : null;
                }
            }
        }
        return null;
    }

    /** An unstable plant is lost without its input in any case, so the explanations that can save it come first. */
    private static boolean canWait(Estimate estimate, RegressorLayout layout) {
        Matrix theta = estimate.withoutOffset().theta();
        Matrix a = Matrix.of(
                layout.states(),
                layout.states(),
                (i, j) -> IntStream.rangeClosed(0, layout.history())
                        .mapToDouble(lag -> theta.get(i, layout.state(lag) - 1 + j))
                        .sum());
        return Linear.spectralRadius(a) < MAX_RADIUS;
    }

    /** Whether it has lasted so briefly that the input was only late. */
    public boolean isBrief() {
        return age <= MEMORY;
    }

    /** Which input, or {@link #ALL}. */
    public int input() {
        return input;
    }

    /** Takes in the next row, and returns whether the input is still idle. Allocates nothing. */
    public boolean lasts(double[] row) {
        age++;
        double[] residual = heldResidual(row);
        double squares = 0;
        for (int i = 0; i < constant.length; i++) {
            squares += (residual[i] - constant[i]) * (residual[i] - constant[i]);
            constant[i] += (residual[i] - constant[i]) / MEMORY;
        }
        return detector.isOrdinary((squares - MODEL_ERROR * Kernels.dot(constant, constant)) / detector.variance());
    }

    private boolean explains(RecentRows recent, int rows) {
        int n = constant.length;
        double[] meanEffect = new double[n];
        double[] effect = new double[n];
        double squares = 0;
        double power = 0;
        double product = 0;
        for (int back = 0; back < rows; back++) {
            detector.sizeOf(recent.row(back));
            Kernels.copy(detector.whiteResidual(), effect);
            double[] residual = heldResidual(recent.row(back));
            Kernels.add(residual, -1, effect, effect);
            squares += Kernels.dot(residual, residual);
            power += Kernels.dot(effect, effect);
            product += Kernels.dot(effect, residual);
            Kernels.add(constant, 1.0 / rows, residual, constant);
            Kernels.add(meanEffect, 1.0 / rows, effect, meanEffect);
        }
        double explained = rows * Kernels.dot(constant, constant);
        power -= rows * Kernels.dot(meanEffect, meanEffect);
        product -= rows * Kernels.dot(meanEffect, constant);

        return squares - explained < ChiSquare.rarelyExceeded(n * rows) + MODEL_ERROR * explained
                && Math.abs(product) / power + STANDARD_ERRORS / Math.sqrt(power) < MAX_GAIN;
    }

    private double[] heldResidual(double[] row) {
        Kernels.copy(row, held);
        for (int lag = 0; lag <= layout.history(); lag++) {
            for (int j = Math.max(0, input); j < (input == ALL ? layout.inputs() : input + 1); j++) {
                held[layout.input(lag) + j] = reference[layout.input() + j];
            }
        }
        detector.sizeOf(held);
        return detector.whiteResidual();
    }

    @Override
    public void declare(Archive archive) {
        archive.put("estimate", detector.estimate());
        archive.count("input", input);
        archive.numbers("reference", reference);
        archive.numbers("constant", constant);
        age = archive.count("age", age);
    }
}
