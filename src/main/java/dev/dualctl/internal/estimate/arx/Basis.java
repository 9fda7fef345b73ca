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
        final double sum;

        /** The information matrix times this function. */
        final double[] product = new double[information.length];

        private final int number = functions++;

        /** Its products with the functions that were made before it, by their numbers; zero until one is needed. */
        private final double[] products = new double[number + 1];

        Function(int first, double[] weights) {
            this.first = first;
            this.weights = weights;
            sum = Arrays.stream(weights).sum();
            for (int l = 0; l < weights.length; l++) {
                if (weights[l] != 0 && information[first + l][first + l] != 0) {
                    Kernels.addTo(product, weights[l], information[first + l], product.length);
                }
            }
        }

        /** The sum over all rows of this function's value times the other's. */
        double dot(Function other) {
            if (other.number > number) {
                return other.dot(this);
            }
            if (products[other.number] == 0) {
                products[other.number] = other.weights.length < weights.length
                        ? Kernels.dot(other.weights, product, other.first)
                        : Kernels.dot(weights, other.product, first);
            }
            return products[other.number];
        }
    }

    /** The families of functions. */
    private enum Family {
        LAGUERRE(0),
        SMOOTHED(1),
        LAGS(2),
        INTEGRATING(3);

        static final int COUNT = 4;

        final int place;

        Family(int place) {
            this.place = place;
        }
    }

    private static final int MAX_ORDER = Collections.max(Structure.ORDERS);

    private final IncrementLayout layout;
    private final double[][] information;
    private final Map<Integer, double[][]> shapes = new HashMap<>();

    /** By first column, by family and pole, and by index. */
    private final Function[][][] made;

    private int functions;

    Basis(IncrementLayout layout, double[][] information) {
        this.layout = layout;
        this.information = information;
        made = new Function[information.length][][];
    }

    /** Σ (Δy⁺)² of an output. */
    double energy(int output) {
        return information[layout.output(output)][layout.output(output)];
    }

    /** A Laguerre function on the block of columns that begins at {@code block}. */
    Function laguerre(int block, int delay, int pole, int index) {
        return function(Family.LAGUERRE, block, delay, pole, index);
    }

    /** The same after the low-pass filter (1 − a) / (1 − a q⁻¹). */
    Function smoothed(int block, int pole, int index) {
        return function(Family.SMOOTHED, block, 0, pole, index);
    }

    /** The impulse response of so many equal lags in a row, 1 / (1 − a q⁻¹)ᵏ, scaled to a norm of 1. */
    Function lags(int block, int delay, int pole, int count) {
        return function(Family.LAGS, block, delay, pole, count);
    }

    /** The weights on an output's own past of a plant with r integrators and sensor noise: 1 − q⁻¹ θ = (1 − q⁻¹)ʳ / (1 − a q⁻¹)ʳ⁺¹. */
    Function integrating(int block, int pole, int integrators) {
        return function(Family.INTEGRATING, block, 0, pole, integrators);
    }

    private Function function(Family family, int block, int delay, int pole, int index) {
        int first = block + delay;
        int shelf = family.place * Structure.POLES.size() + pole;
        if (made[first] == null) {
            made[first] = new Function[Family.COUNT * Structure.POLES.size()][];
        }
        if (made[first][shelf] == null) {
            made[first][shelf] = new Function[MAX_ORDER];
        }
        if (made[first][shelf][index] == null) {
            double[] weights = switch (family) {
                case LAGUERRE, SMOOTHED -> laguerreWeights(delay, pole, index, family == Family.SMOOTHED);
                case LAGS -> lagWeights(delay, pole, index);
                case INTEGRATING -> integratingWeights(pole, index);
            };
            made[first][shelf][index] = new Function(first, weights);
        }
        return made[first][shelf][index];
    }

    private double[] lagWeights(int delay, int pole, int count) {
        double a = Structure.POLES.get(pole);
        double[] shape = new double[layout.lags()];
        shape[0] = 1;
        for (int l = 1; l < shape.length; l++) {
            shape[l] = shape[l - 1] * a * (l + count - 1) / l;
        }
        double[] weights = new double[layout.lags() - delay];
        Kernels.addTo(weights, 1 / Math.sqrt(Kernels.dot(shape, shape)), shape, weights.length);
        return weights;
    }

    private double[] integratingWeights(int pole, int integrators) {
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
        return Arrays.stream(polynomial).skip(1).map(weight -> -weight).toArray();
    }

    private double[] laguerreWeights(int delay, int pole, int index, boolean smoothed) {
        double[] shape = shapes.computeIfAbsent(pole, this::shapes)[index].clone();
        double a = Structure.POLES.get(pole);
        for (int l = 0; l < shape.length && smoothed; l++) {
            shape[l] = (1 - a) * shape[l] + (l == 0 ? 0 : a * shape[l - 1]);
        }
        int length = layout.lags() - delay;
        while (length > 0 && Math.abs(shape[length - 1]) < NEGLIGIBLE) {
            length--;
        }
        return Arrays.copyOf(shape, length);
    }

    /** The part of a row of weights that begins at {@code first}. */
    Function of(Matrix rows, int row, int first, int length) {
        return new Function(first, rows.block(row, first, 1, length).toArray());
    }

    /** The impulse responses of √(1 − a²) / (1 − a q⁻¹) · ((q⁻¹ − a) / (1 − a q⁻¹))ʲ, which are orthonormal. */
    private double[][] shapes(int pole) {
        double a = Structure.POLES.get(pole);
        double[][] all = new double[MAX_ORDER][layout.lags()];
        for (int l = 0; l < layout.lags(); l++) {
            all[0][l] = l == 0 ? Math.sqrt(1 - a * a) : a * all[0][l - 1];
            for (int j = 1; j < all.length; j++) {
                all[j][l] = (l == 0 ? 0 : a * all[j][l - 1] + all[j - 1][l - 1]) - a * all[j - 1][l];
            }
        }
        return all;
    }
}
