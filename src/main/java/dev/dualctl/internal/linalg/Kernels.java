package dev.dualctl.internal.linalg;

/**
 * Allocation-free arithmetic on matrices stored by rows in flat arrays. Outputs must not alias inputs, unless a method
 * says so.
 */
public final class Kernels {
    private static final double PIVOT_ROUNDING = 1e-15;

    private Kernels() {}

    /** c = a b, where a is rows × inner and b is inner × columns. */
    public static void multiply(double[] a, double[] b, double[] c, int rows, int inner, int columns) {
        for (int i = 0; i < rows; i++) {
            int j = 0;
            for (; j + 4 <= columns; j += 4) {
                double s0 = 0;
                double s1 = 0;
                double s2 = 0;
                double s3 = 0;
                for (int k = 0; k < inner; k++) {
                    double factor = a[i * inner + k];
                    int at = k * columns + j;
                    s0 += factor * b[at];
                    s1 += factor * b[at + 1];
                    s2 += factor * b[at + 2];
                    s3 += factor * b[at + 3];
                }
                int at = i * columns + j;
                c[at] = s0;
                c[at + 1] = s1;
                c[at + 2] = s2;
                c[at + 3] = s3;
            }
            for (; j < columns; j++) {
                double sum = 0;
                for (int k = 0; k < inner; k++) {
                    sum += a[i * inner + k] * b[k * columns + j];
                }
                c[i * columns + j] = sum;
            }
        }
    }

    /** c = aᵀ b, where a is inner × rows and b is inner × columns. */
    public static void multiplyTransposed(double[] a, double[] b, double[] c, int rows, int inner, int columns) {
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                double sum = 0;
                for (int k = 0; k < inner; k++) {
                    sum += a[k * rows + i] * b[k * columns + j];
                }
                c[i * columns + j] = sum;
            }
        }
    }

    /** c = base + a bᵀ, where a and b are size × inner and the result is known to be symmetric. c may be base. */
    public static void addSymmetric(double[] base, double[] a, double[] b, double[] c, int size, int inner) {
        for (int i = 0; i < size; i++) {
            int j = 0;
            for (; j + 3 <= i; j += 4) {
                int at = i * size + j;
                double s0 = base[at];
                double s1 = base[at + 1];
                double s2 = base[at + 2];
                double s3 = base[at + 3];
                for (int k = 0; k < inner; k++) {
                    double factor = a[i * inner + k];
                    s0 += factor * b[j * inner + k];
                    s1 += factor * b[(j + 1) * inner + k];
                    s2 += factor * b[(j + 2) * inner + k];
                    s3 += factor * b[(j + 3) * inner + k];
                }
                c[j * size + i] = c[at] = s0;
                c[(j + 1) * size + i] = c[at + 1] = s1;
                c[(j + 2) * size + i] = c[at + 2] = s2;
                c[(j + 3) * size + i] = c[at + 3] = s3;
            }
            for (; j <= i; j++) {
                double sum = base[i * size + j];
                for (int k = 0; k < inner; k++) {
                    sum += a[i * inner + k] * b[j * inner + k];
                }
                c[j * size + i] = c[i * size + j] = sum;
            }
        }
    }

    /**
     * Replaces a symmetric S = L Lᵀ by the lower triangular L⁻¹, so that S⁻¹ = L⁻ᵀ L⁻¹. Returns false, and leaves the
     * array undefined, unless S is positive definite beyond the rounding of its own diagonal.
     */
    public static boolean invertRoot(double[] s, int size) {
        for (int i = 0; i < size; i++) {
            int row = i * size;
            // Row i of L is L⁻¹ times column i of S, over the rows that are done.
            double pivot = s[row + i];
            for (int j = i - 1; j >= 0; j--) {
                double sum = 0;
                for (int k = 0; k <= j; k++) {
                    sum += s[j * size + k] * s[row + k];
                }
                s[row + j] = sum;
                pivot -= sum * sum;
            }
            if (!(pivot > PIVOT_ROUNDING * Math.abs(s[row + i]))) {
                return false;
            }
            double inverse = 1 / Math.sqrt(pivot);
            for (int j = 0; j < i; j++) {
                double sum = 0;
                for (int k = j; k < i; k++) {
                    sum += s[row + k] * s[k * size + j];
                }
                s[row + j] = -sum * inverse;
                s[j * size + i] = 0;
            }
            s[row + i] = inverse;
        }
        return true;
    }

    /** c = a + factor b, entry by entry. c may be a or b. */
    public static void add(double[] a, double factor, double[] b, double[] c) {
        for (int i = 0; i < c.length; i++) {
            c[i] = a[i] + factor * b[i];
        }
    }

    /** Tr(aᵀ b), the sum of the entries' products. */
    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    public static void copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, to.length);
    }

    /** Σ a[i] b[offset + i] over all of a. */
    public static double dot(double[] a, double[] b, int offset) {
        double even = 0;
        double odd = 0;
        int i = 0;
        for (; i + 1 < a.length; i += 2) {
            even += a[i] * b[offset + i];
            odd += a[i + 1] * b[offset + i + 1];
        }
        return even + odd + (i < a.length ? a[i] * b[offset + i] : 0);
    }

    /** Σ a[i] b[i] for i from {@code first} up to {@code end}. */
    public static double dot(double[] a, double[] b, int first, int end) {
        double sum = 0;
        for (int i = first; i < end; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Adds factor b to the first {@code count} entries of a. */
    public static void addTo(double[] a, double factor, double[] b, int count) {
        for (int i = 0; i < count; i++) {
            a[i] += factor * b[i];
        }
    }

    /** The Givens rotation (a, b) ← (cos a + sin b, cos b − sin a). */
    public static void rotate(double[] a, double[] b, double cos, double sin) {
        for (int i = 0; i < a.length; i++) {
            double kept = a[i];
            a[i] = cos * kept + sin * b[i];
            b[i] = cos * b[i] - sin * kept;
        }
    }
}
