package dev.dualctl.internal.estimate.arx;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.settings.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The user's state-space model as a prior on the predictor. The model says nothing about noise, so its observer is the
 * fading-memory Kalman filter, which puts the slow modes at the observer pole that the data chooses. The spread is that of
 * the predictors of some models whose coefficients are off by the share that the user gave.
 */
public final class ModelPrior implements ArxPrior {
    private static final int DRAWS = 16;

    /** The filter needs some memory, and some process noise beside the sensors' unit noise. */
    private static final double MIN_POLE = 0.1;

    private static final double LOAD_VARIANCE = 1e-8;

    private final Settings.OutputPrior model;
    private final IncrementLayout layout;
    private final Matrix units;
    private final Map<Integer, List<Matrix>> predictors = new HashMap<>();

    /** @param units a plausible size for each output and each input */
    public ModelPrior(Settings.OutputPrior model, IncrementLayout layout, Matrix units) {
        this.model = model;
        this.layout = layout;
        this.units = units;
    }

    /** It is an {@link ArithmeticException} if the model has a slow mode that no output shows. */
    public void check() {
        predictors(StructureSearch.FIRST_POLE);
    }

    @Override
    public synchronized ArxEstimate.Equation equation(int output, int pole) {
        List<Matrix> all = predictors.computeIfAbsent(pole, this::predictors);
        Matrix mean = all.get(0);
        Matrix spread = Matrix.of(
                DRAWS,
                layout.regressors(),
                (draw, j) -> (all.get(1 + draw).get(output, j) - mean.get(output, j)) / Math.sqrt(DRAWS));
        List<Integer> delays = Stream.concat(model.delays().stream(), Stream.generate(() -> 0))
                .limit(layout.drivers())
                .toList();
        Structure structure = new Structure(StructureSearch.FIRST_POLE, 0, 0, delays, false, true, Matrix.column(), 0);
        return new ArxEstimate.Equation(structure, mean.block(output, 0, 1, layout.regressors()), spread);
    }

    /** The model's own, and then those of the draws. The errors are on A − I, which is what a short sample time scales. */
    private List<Matrix> predictors(int pole) {
        double memory = Math.max(MIN_POLE, Structure.POLES.get(pole));
        Matrix theta = model.system().theta();
        Matrix change = theta.minus(Matrix.identity(theta.rows()).padded(theta.rows(), theta.columns()));
        Noise random = new Noise(0, Noise.Stream.STRATEGY);
        Matrix nominal = predictor(model.system(), memory)
                .orElseThrow(() -> new ArithmeticException("the prior has a slow mode that no output shows"));
        List<Matrix> all = new ArrayList<>(List.of(nominal));
        for (int draw = 0; draw < DRAWS; draw++) {
            Matrix error = Matrix.of(
                    theta.rows(), theta.columns(), (i, j) -> model.error() * random.sign() * change.get(i, j));
            all.add(predictor(LinearSystem.of(theta.plus(error)), memory).orElse(nominal));
        }
        return all;
    }

    /**
     * With the state (Δx, y), its system (F, G, H) and the filter's gain L, the predictor is
     *
     * <pre>ŷ⁺ = Σ H (F − L H)ˡ (L y_t−l + G Δu_t−l).</pre>
     */
    private Optional<Matrix> predictor(LinearSystem system, double memory) {
        int n = system.states();
        int p = layout.controlled();
        Matrix f = system.a().padded(n, n + p).above(model.c().times(system.a()).beside(Matrix.identity(p)));
        Matrix g = system.b().above(model.c().times(system.b()));
        Matrix h = Matrix.zeros(p, n).beside(Matrix.identity(p));
        Cost noises = new Cost(
                g.padded(n + p, layout.inputs())
                        .sandwich(squares(layout.outputs(), layout.inputs()))
                        .times(LOAD_VARIANCE),
                squares(0, p));
        double fading = Math.sqrt(memory);
        return Lqr.solve(new LinearSystem(f.transpose().times(1 / fading), h.transpose()), noises)
                .map(filter -> filter.gain().transpose().times(fading))
                .map(gain -> weights(f.minus(gain.times(h)), gain.beside(g), h));
    }

    /** The weights on y add up to I, so those on Δy are their running sum less I. */
    private Matrix weights(Matrix observer, Matrix drive, Matrix h) {
        int p = layout.controlled();
        double[][] theta = new double[p][layout.regressors()];
        Matrix reach = h;
        for (int lag = 0; lag < layout.lags(); lag++, reach = reach.times(observer)) {
            Matrix markov = reach.times(drive);
            for (int i = 0; i < p; i++) {
                for (int l = 0; l < p; l++) {
                    int at = layout.block(l) + lag;
                    theta[i][at] = markov.get(i, l) + (lag > 0 ? theta[i][at - 1] : i == l ? -1 : 0);
                }
                for (int j = 0; j < model.delays().size(); j++) {
                    int late = lag + model.delays().get(j);
                    if (late < layout.lags()) {
                        theta[i][layout.block(layout.signal(j)) + late] = markov.get(i, p + j);
                    }
                }
            }
        }
        return Matrix.of(theta);
    }

    private Matrix squares(int first, int count) {
        return Matrix.of(count, count, (i, j) -> i == j ? units.get(first + i, 0) * units.get(first + i, 0) : 0);
    }
}
