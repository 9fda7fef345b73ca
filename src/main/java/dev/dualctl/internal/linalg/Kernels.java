package dev.dualctl.internal.linalg;

/** Allocation-free arithmetic on matrices stored by rows in flat arrays. Outputs must not alias inputs. */
public final class Kernels {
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
}
