package dev.dualctl.internal.sim;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import java.util.List;

/**
 * A lab board with two heaters that warm each other and lose heat by convection and radiation. Only the two sensors
 * are measured: they lag behind the heaters, are noisy, and read in steps.
 */
public final class HeaterBoard implements Plant {
    /** In °C. */
    public static final List<String> STATES = List.of("T1", "T2");

    /** In percent; the board clips them to 0 and 100. */
    public static final List<String> INPUTS = List.of("Q1", "Q2");

    /**
     * The board. Temperatures are in °C.
     *
     * @param watts each heater's power at 100 %
     * @param sensorNoise the standard deviation of a reading
     * @param resolution the step of a reading; 0 for none
     */
    public record Parameters(
            double ambient,
            Matrix watts,
            double lagSeconds,
            double sensorNoise,
            double resolution,
            double sampleSeconds) {}

    private static final double JOULES_PER_KELVIN = 2;
    private static final double OUTER_SQUARE_METRES = 1e-3;
    private static final double FACING_SQUARE_METRES = 2e-4;

    // Convection in W/(m² K), and emissivity times the Stefan–Boltzmann constant in W/(m² K⁴).
    private static final double OUTER_CONVECTION = 3.7;
    private static final double FACING_CONVECTION = 9.4;
    private static final double RADIATION = 0.9 * 5.67e-8;

    private final Parameters board;
    private final Noise noise;
    private final double[] readings = new double[2];

    /** The two heaters, then the two sensors. */
    private double[] temperatures;

    public HeaterBoard(Parameters board, long seed) {
        this.board = board;
        noise = new Noise(seed, Noise.Stream.DISTURBANCE);
        temperatures = new double[] {board.ambient, board.ambient, board.ambient, board.ambient};
        read();
    }

    @Override
    public double[] state() {
        return readings;
    }

    @Override
    public void step(double[] input) {
        double longestStep = Math.min(1, board.lagSeconds / 4);
        temperatures = RungeKutta.advance(t -> slope(t, input), temperatures, board.sampleSeconds, longestStep);
        read();
    }

    private void read() {
        for (int i = 0; i < 2; i++) {
            double sensed = temperatures[2 + i] + board.sensorNoise * noise.gaussian();
            readings[i] = board.resolution > 0 ? board.resolution * Math.rint(sensed / board.resolution) : sensed;
        }
    }

    private double[] slope(double[] t, double[] percent) {
        double[] slope = new double[4];
        for (int i = 0; i < 2; i++) {
            double watts = board.watts.get(i, 0) * Math.min(100, Math.max(0, percent[i])) / 100
                    + OUTER_SQUARE_METRES * flux(board.ambient, t[i], OUTER_CONVECTION)
                    + FACING_SQUARE_METRES * flux(t[1 - i], t[i], FACING_CONVECTION);
            slope[i] = watts / JOULES_PER_KELVIN;
            slope[2 + i] = (t[i] - t[2 + i]) / board.lagSeconds;
        }
        return slope;
    }

    /** The heat in W/m² that flows between two temperatures. */
    private static double flux(double from, double to, double convection) {
        return convection * (from - to)
                + RADIATION * (StrictMath.pow(from + 273.15, 4) - StrictMath.pow(to + 273.15, 4));
    }
}
