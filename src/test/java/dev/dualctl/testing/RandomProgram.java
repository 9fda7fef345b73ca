package dev.dualctl.testing;

import dev.dualctl.internal.actuate.QuadraticProgram;
import dev.dualctl.internal.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.convex.ConvexSolver;

/** A seeded problem for {@link QuadraticProgram}, and ojAlgo's solver for it. */
@SuppressWarnings("ArrayRecordComponent") // the solver takes arrays, and a problem is never compared
public record RandomProgram(Matrix rows, double[] softness, double[] lower, double[] upper) {
    /**
     * Up to three rows are hard. With {@code degenerate}, many rows are repeated, opposed or zero, and many bounds are equal, or just
     * touch the point without constraints.
     */
    public static RandomProgram of(long seed, int variables, int count, boolean degenerate) {
        Random random = new Random(seed);
        int hard = Math.min(count, random.nextInt(Math.min(3, variables) + 1));
        double[][] rows = new double[count][variables];
        double[] softness = new double[count];
        double[] lower = new double[count];
        double[] upper = new double[count];
        for (int i = 0; i < count; i++) {
            Arrays.setAll(rows[i], j -> random.nextGaussian());
            softness[i] = i < hard ? 0 : Math.pow(10, -3 * random.nextDouble());
            double centre = 2 * random.nextGaussian();
            lower[i] = random.nextInt(5) == 0 ? Double.NEGATIVE_INFINITY : centre - 3 * random.nextDouble();
            upper[i] = random.nextInt(5) == 0 ? Double.POSITIVE_INFINITY : centre + 3 * random.nextDouble();
            int kind = degenerate ? random.nextInt(8) : -1;
            if (kind >= 0 && kind < 3 && i > 0 && i >= hard) {
                int other = random.nextInt(i);
                double factor = 1 - kind;
                Arrays.setAll(rows[i], j -> factor * rows[other][j]);
                lower[i] = kind == 0 ? lower[other] : lower[i];
                upper[i] = kind == 0 ? upper[other] : upper[i];
            } else if (kind == 3) {
                lower[i] = centre;
                upper[i] = centre;
            } else if (kind == 4) {
                lower[i] = 0;
                upper[i] = Math.abs(centre);
            }
        }
        return new RandomProgram(Matrix.of(rows), softness, lower, upper);
    }

    public QuadraticProgram ours() {
        QuadraticProgram program = new QuadraticProgram(rows.rows());
        program.pose(rows, softness);
        return program;
    }

    /** Each soft row gets a variable w, with lower ≤ gᵀx + √s w ≤ upper and the cost ‖x‖² + ‖w‖². */
    public ConvexSolver.Builder ojAlgo() {
        int size = rows.columns() + rows.rows();
        List<double[]> inequalities = new ArrayList<>();
        List<double[]> bounds = new ArrayList<>();
        for (int i = 0; i < rows.rows(); i++) {
            double[] row = Arrays.copyOf(rows.toRows()[i], size);
            row[rows.columns() + i] = Math.sqrt(softness[i]);
            if (Double.isFinite(upper[i])) {
                inequalities.add(row);
                bounds.add(new double[] {upper[i]});
            }
            if (Double.isFinite(lower[i])) {
                inequalities.add(Arrays.stream(row).map(entry -> -entry).toArray());
                bounds.add(new double[] {-lower[i]});
            }
        }
        ConvexSolver.Builder builder = ConvexSolver.newBuilder()
                .objective(R064Store.FACTORY.makeIdentity(size), R064Store.FACTORY.make(size, 1));
        return bounds.isEmpty()
                ? builder
                : builder.inequalities(
                        RawStore.wrap(inequalities.toArray(double[][]::new)),
                        RawStore.wrap(bounds.toArray(double[][]::new)));
    }

    /** x, from ojAlgo's result. */
    public double[] solution(Optimisation.Result result) {
        return Arrays.copyOf(result.toRawCopy1D(), rows.columns());
    }
}
