package dev.dualctl.internal.linalg;

/**
 * c = base + a s aᵀ on flat arrays, for a symmetric s: the step of every Riccati and Lyapunov recursion, and most of a
 * design's time. Up to four states it keeps s in registers, since there the loops would cost more than the arithmetic.
 */
public final class Sandwich {
    private Sandwich() {}

    /** Where a and the scratch space are size × inner. c may be base or s. */
    public static void add(double[] base, double[] a, double[] s, double[] scratch, double[] c, int size, int inner) {
        switch (inner) {
            case 2 -> addTwo(base, a, s, c, size);
            case 3 -> addThree(base, a, s, c, size);
            case 4 -> addFour(base, a, s, c, size);
            default -> {
                Kernels.multiply(a, s, scratch, size, inner, inner);
                Kernels.addSymmetric(base, scratch, a, c, size, inner);
            }
        }
    }

    private static void addTwo(double[] base, double[] a, double[] s, double[] c, int size) {
        double s00 = s[0], s01 = s[1], s11 = s[3];
        for (int i = 0; i < size; i++) {
            double a0 = a[2 * i], a1 = a[2 * i + 1];
            double t0 = a0 * s00 + a1 * s01;
            double t1 = a0 * s01 + a1 * s11;
            for (int j = 0; j <= i; j++) {
                c[j * size + i] = c[i * size + j] = base[i * size + j] + t0 * a[2 * j] + t1 * a[2 * j + 1];
            }
        }
    }

    private static void addThree(double[] base, double[] a, double[] s, double[] c, int size) {
        double s00 = s[0], s01 = s[1], s02 = s[2], s11 = s[4], s12 = s[5], s22 = s[8];
        for (int i = 0; i < size; i++) {
            double a0 = a[3 * i], a1 = a[3 * i + 1], a2 = a[3 * i + 2];
            double t0 = a0 * s00 + a1 * s01 + a2 * s02;
            double t1 = a0 * s01 + a1 * s11 + a2 * s12;
            double t2 = a0 * s02 + a1 * s12 + a2 * s22;
            for (int j = 0; j <= i; j++) {
                double sum = t0 * a[3 * j] + t1 * a[3 * j + 1] + t2 * a[3 * j + 2];
                c[j * size + i] = c[i * size + j] = base[i * size + j] + sum;
            }
        }
    }

    private static void addFour(double[] base, double[] a, double[] s, double[] c, int size) {
        double s00 = s[0], s01 = s[1], s02 = s[2], s03 = s[3], s11 = s[5];
        double s12 = s[6], s13 = s[7], s22 = s[10], s23 = s[11], s33 = s[15];
        for (int i = 0; i < size; i++) {
            double a0 = a[4 * i], a1 = a[4 * i + 1], a2 = a[4 * i + 2], a3 = a[4 * i + 3];
            double t0 = a0 * s00 + a1 * s01 + a2 * s02 + a3 * s03;
            double t1 = a0 * s01 + a1 * s11 + a2 * s12 + a3 * s13;
            double t2 = a0 * s02 + a1 * s12 + a2 * s22 + a3 * s23;
            double t3 = a0 * s03 + a1 * s13 + a2 * s23 + a3 * s33;
            for (int j = 0; j <= i; j++) {
                double sum = t0 * a[4 * j] + t1 * a[4 * j + 1] + t2 * a[4 * j + 2] + t3 * a[4 * j + 3];
                c[j * size + i] = c[i * size + j] = base[i * size + j] + sum;
            }
        }
    }
}
