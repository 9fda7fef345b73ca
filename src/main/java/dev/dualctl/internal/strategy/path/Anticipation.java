package dev.dualctl.internal.strategy.path;

import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.sense.Sample;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The LQ tracker's feedforward: a law that takes its setpoint for constant adds Σ F_k (r_t+k − r_t+k−1) to its inputs. With the loop's response h to
 * an addition, its response s to a step of the setpoint, and the weight W of the cost on both,
 *
 * the F_k that cost least solve
 *
 * <pre>Σ_l Ψ_k−l F_l = −Σ_τ h(τ + k)ᵀ W s(τ),    Ψ_k = Σ_τ h(τ + k)ᵀ W h(τ).</pre>
 *
 * For an optimal law only Ψ_0 is not zero. The answer trades a little lag on a ramp for effort, so it is then scaled to leave none.
 */
public final class Anticipation {
    /** A step of a setpoint is one that the plant can hold if it leaves less than this share of its error. */
    private static final double HELD = 0.05;

    /** Keeps the correction of a lag small in directions in which the inputs have no lasting effect. */
    private static final double RIDGE = 1e-4;

    /** It looks no further ahead than gives this many, over all inputs. */
    private static final int MAX_UNKNOWNS = 384;

    /** F_1, F_2 and so on. */
    private final List<Matrix> gains;

    private Anticipation(List<Matrix> gains) {
        this.gains = gains;
    }

    /** Nothing if the loop is not stable. */
    public static Optional<Anticipation> of(LoopResponses loop, Cost cost, Matrix moveWeights) {
        int n = cost.q().rows();
        Matrix weight = cost.weight();
        List<double[][]> impulses = loop.toAdditions().stream()
                .map(response -> withMoves(response, response, moveWeights).toRows())
                .toList();
        List<double[][]> weighted = loop.toAdditions().stream()
                .map(response ->
                        withMoves(weight.times(response), response, moveWeights).toRows())
                .toList();
        List<double[][]> steps = loop.toSetpoints().stream()
                .map(response -> withMoves(weight.times(aboutLastInput(response, n)), response, moveWeights)
                        .toRows())
                .toList();
        Matrix price = correlation(impulses, weighted, 0).symmetrised();
        if (!price.isFinite() || !Symmetric.isPositiveDefinite(price)) {
            return Optional.empty();
        }
        int m = price.rows();
        int horizon = Math.min(Math.min(Sample.MAX_PREVIEW, MAX_UNKNOWNS / m), loop.steps() / 2);
        List<Matrix> prices = IntStream.range(0, horizon)
                .mapToObj(k -> correlation(impulses, weighted, k))
                .toList();
        List<Matrix> pulls = IntStream.rangeClosed(1, horizon)
                .mapToObj(k -> correlation(impulses, steps, k))
                .toList();
        Matrix solution = Linear.solve(
                Matrix.of(
                        horizon * m,
                        horizon * m,
                        (a, b) -> a >= b
                                ? prices.get(a / m - b / m).get(a % m, b % m)
                                : prices.get(b / m - a / m).get(b % m, a % m)),
                Matrix.of(horizon * m, n, (a, i) -> -pulls.get(a / m).get(a % m, i)));
        List<Matrix> gains = IntStream.range(0, horizon)
                .mapToObj(k -> solution.block(k * m, 0, m, n))
                .toList();
        List<Matrix> exact = withoutLag(gains, loop, cost.q(), price);
        return exact.stream().allMatch(Matrix::isFinite) ? Optional.of(new Anticipation(exact)) : Optional.empty();
    }

    /** How many steps ahead it looks. */
    int steps() {
        return gains.size();
    }

    /** Adds the share of the setpoint's move so many steps ahead, from 1 on. Allocates nothing. */
    void addTo(double[] inputs, int ahead, double[] move) {
        gains.get(ahead - 1).addProduct(1, move, inputs);
    }

    private static Matrix aboutLastInput(Matrix response, int outputs) {
        return Matrix.of(
                response.rows(),
                response.columns(),
                (i, t) -> response.get(i, t) - (i < outputs ? 0 : response.get(i, response.columns() - 1)));
    }

    /** Some rows, above the weighted moves of a response's inputs. */
    private static Matrix withMoves(Matrix rows, Matrix response, Matrix moveWeights) {
        int first = response.rows() - moveWeights.rows();
        return moveWeights.isZero()
                ? rows
                : rows.above(Matrix.of(
                        moveWeights.rows(),
                        response.columns(),
                        (j, t) -> moveWeights.get(j, 0)
                                * (response.get(first + j, t) - (t == 0 ? 0 : response.get(first + j, t - 1)))));
    }

    /** Σ_τ one(τ + shift)ᵀ other(τ), for each pair. */
    private static Matrix correlation(List<double[][]> ones, List<double[][]> others, int shift) {
        return Matrix.of(ones.size(), others.size(), (j, i) -> {
            double sum = 0;
            for (int row = 0; row < ones.get(j).length; row++) {
                double[] one = ones.get(j)[row];
                double[] other = others.get(i)[row];
                for (int t = 0; t + shift < one.length; t++) {
                    sum += one[t + shift] * other[t];
                }
            }
            return sum;
        });
    }

    /** On a ramp of 1 a step, the error is Σ s + (Σ h) (Σ F_k). What would undo that is shared among the F_k by their sizes. */
    private static List<Matrix> withoutLag(List<Matrix> gains, LoopResponses loop, Matrix q, Matrix price) {
        int n = q.rows();
        Matrix ones = Matrix.of(loop.steps(), 1, (t, unused) -> 1);
        Function<List<Matrix>, Matrix> sums = responses -> responses.stream()
                .map(response -> response.times(ones).block(0, 0, n, 1))
                .reduce(Matrix::beside)
                .orElseThrow();
        Matrix lasting = sums.apply(loop.toAdditions());
        Matrix lag = sums.apply(loop.toSetpoints())
                .plus(lasting.times(gains.stream().reduce(Matrix::plus).orElseThrow()));
        Matrix cure = Symmetric.solve(
                lasting.transpose().sandwich(q).plus(RIDGE, price),
                lasting.transpose().times(q).times(lag));
        List<double[]> sizes = gains.stream()
                .map(gain -> Symmetric.deviations(gain.transpose().sandwich(price)))
                .toList();
        double[] shares = IntStream.range(0, n)
                .mapToDouble(i -> {
                    double total = sizes.stream().mapToDouble(size -> size[i]).sum();
                    boolean isHeld = Math.abs(loop.toSetpoints().get(i).get(i, loop.steps() - 1)) < HELD;
                    return isHeld && total > 0 ? 1 / total : 0;
                })
                .toArray();
        return IntStream.range(0, gains.size())
                .mapToObj(k -> gains.get(k)
                        .minus(Matrix.of(cure.rows(), n, (j, i) -> cure.get(j, i) * sizes.get(k)[i] * shares[i])))
                .toList();
    }
}
