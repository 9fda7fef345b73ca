package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.IncrementLayout;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/**
 * The functions of which a predictor's weights are a sum, each with its product with the {@link Information}. That product
 * is the dear part of trying a structure, and many structures share a function, so each is made once.
 */
final class Basis {
    /** A Laguerre function ends where what is left of it is below this. */
    private static final double NEGLIGIBLE = 1e-7;

    /** Weights on consecutive columns of the information matrix, from {@code first} on. */
    final class Function {
        final int first;
        final double[] weights;

        /** The information matrix times this function. */
        final double[] product = new double[information.length];

        Function(int first, double[] weights) {
            this.first = first;
            this.weights = weights;
            for (int l = 0; l < weights.length; l++) {
                if (weights[l] != 0 && information[first + l][first + l] != 0) {
                    Kernels.addTo(product, weights[l], information[first + l], product.length);
                }
            }
        }

        /** The sum over all rows of this function's value times the other's. */
        double dot(Function other) {
            if (other.weights.length < weights.length) {
                return other.dot(this);
            }
            return Kernels.dot(weights, other.product, first);
        }
    }

    private record Place(int first, int pole, int index, boolean smoothed) {}

    private final IncrementLayout layout;
    private final double[][] information;
    private final Map<Integer, double[][]> shapes = new HashMap<>();
    private final Map<Place, Function> made = new HashMap<>();

    Basis(IncrementLayout layout, double[][] information) {
        this.layout = layout;
        this.information = information;
    }

    /** Σ (Δy⁺)² of an output. */
    double energy(int output) {
        return information[layout.output(output)][layout.output(output)];
    }

    /** A Laguerre function on the block of columns that begins at {@code block}. */
    Function laguerre(int block, int delay, int pole, int index) {
        return function(new Place(block + delay, pole, index, false), delay);
    }

    /** The same after the low-pass filter (1 − a) / (1 − a q⁻¹). */
    Function smoothed(int block, int pole, int index) {
        return function(new Place(block, pole, index, true), 0);
    }

    /** The weights on an output's own past of a plant with r integrators and sensor noise: 1 − q⁻¹ θ = (1 − q⁻¹)ʳ / (1 − a q⁻¹)ʳ⁺¹. */
    Function integrating(int block, int pole, int integrators) {
        return made.computeIfAbsent(new Place(block, pole, -1 - integrators, false), place -> {
            double a = Structure.POLES.get(pole);
            double[] polynomial = new double[layout.lags() + 1];
            polynomial[0] = 1;
            for (int factor = 0; factor <= integrators; factor++) {
                for (int l = 1; l < polynomial.length; l++) {
                    polynomial[l] += a * polynomial[l - 1];
                }
                for (int l = polynomial.length - 1; l > 0 && factor > 0; l--) {
                    polynomial[l] -= polynomial[l - 1];
                }
            }
            return new Function(
                    block,
                    Arrays.stream(polynomial).skip(1).map(weight -> -weight).toArray());
        });
    }

    private Function function(Place key, int delay) {
        return made.computeIfAbsent(key, place -> {
            double[] shape = shapes.computeIfAbsent(place.pole, this::shapes)[place.index].clone();
            double a = Structure.POLES.get(place.pole);
            for (int l = 0; l < shape.length && place.smoothed; l++) {
                shape[l] = (1 - a) * shape[l] + (l == 0 ? 0 : a * shape[l - 1]);
            }
            int length = layout.lags() - delay;
            while (length > 0 && Math.abs(shape[length - 1]) < NEGLIGIBLE) {
                length--;
            }
            return new Function(place.first, Arrays.copyOf(shape, length));
        });
    }

    /** The part of a row of weights that begins at {@code first}. */
    Function of(Matrix rows, int row, int first, int length) {
        return new Function(first, rows.block(row, first, 1, length).toArray());
    }

    /** The impulse responses of √(1 − a²) / (1 − a q⁻¹) · ((q⁻¹ − a) / (1 − a q⁻¹))ʲ, which are orthonormal. */
    private double[][] shapes(int pole) {
        double a = Structure.POLES.get(pole);
        double[][] all = new double[Collections.max(Structure.ORDERS)][layout.lags()];
        for (int l = 0; l < layout.lags(); l++) {
            all[0][l] = l == 0 ? Math.sqrt(1 - a * a) : a * all[0][l - 1];
            for (int j = 1; j < all.length; j++) {
                all[j][l] = (l == 0 ? 0 : a * all[j][l - 1] + all[j - 1][l - 1]) - a * all[j - 1][l];
            }
        }
        return all;
    }
}
