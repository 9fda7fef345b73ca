package dev.dualctl.internal.analysis;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.sense.Sample;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What another run would have read on a logged run's disturbances: the logged reading, plus a linear plant's answer to the
 * difference of their inputs. The same inputs give the same readings to the bit.
 */
public final class Superposition {
    private final Function<Matrix, LinearSystem> linearised;
    private final Matrix c;
    private final boolean restartsAtBreaks;

    private Matrix setpoint = Matrix.column();
    private @Nullable LinearSystem system;
    private double[] difference;

    /**
     * @param linearised the plant about a setpoint
     * @param restartsAtBreaks whether the other run starts again from the logged state where the log has a break
     */
    Superposition(Function<Matrix, LinearSystem> linearised, Matrix c, boolean restartsAtBreaks) {
        this.linearised = linearised;
        this.c = c;
        this.restartsAtBreaks = restartsAtBreaks;
        difference = new double[c.columns()];
    }

    /** Takes the step that led to a logged sample, under the two runs' inputs, and sets the other run's reading. */
    void advance(Sample logged, Action answer, double[] loggedInput, double[] otherInput, double[] otherReading) {
        if (system == null || !setpoint.equals(Matrix.column(answer.setpoint))) {
            setpoint = Matrix.column(answer.setpoint);
            system = linearised.apply(setpoint);
        }
        double[] next = new double[difference.length];
        if (answer.consecutive || !restartsAtBreaks) {
            double[] extra = new double[otherInput.length];
            Kernels.add(otherInput, -1, loggedInput, extra);
            system.a().addProduct(1, difference, next);
            system.b().addProduct(1, extra, next);
        }
        difference = next;
        Kernels.copy(logged.state, otherReading);
        c.addProduct(1, difference, otherReading);
    }
}
