package dev.dualctl.internal.strategy.test;

import dev.dualctl.internal.linalg.ComplexMatrix;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.linalg.Triangular;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.strategy.PlanningContext;
import dev.dualctl.internal.strategy.Unknowns;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A model of states under a gain. Its squared relative error is the share by which the regulator of that model is expected to cost more than
 * the plant's own: ½ Tr(W Λ⁻¹) / J, with the task Hessian W.
 */
public final class StateTestModel implements TestModel {
    private final PlanningContext now;
    private final Matrix closedLoop;
    private final Lyapunov loop;
    private final Matrix resting;
    private final Unknowns unknowns;

    /** Takes s to the z = (s, u) that feedback alone gives it. */
    private final Matrix feedback;

    /** Takes z to the signals. */
    private final Matrix signals;

    /** For each channel, what takes z to its scaled regressors. All rows of a free θ share theirs, so they are one channel. */
    private final List<Matrix> regressors;

    private StateTestModel(PlanningContext now, Matrix gain, Lyapunov loop, Matrix resting) {
        this.now = now;
        this.loop = loop;
        this.resting = resting;
        int n = now.settings().stateCount();
        int size = gain.columns();
        closedLoop = now.system().closedLoop(gain);
        feedback = Matrix.identity(size).above(gain.times(-1));
        signals = Matrix.of(n + gain.rows(), feedback.rows(), (i, at) -> at == (i < n ? i : size + i - n) ? 1 : 0);
        unknowns = Unknowns.of(now);
        regressors = unknowns.modes().isPresent()
                ? unknowns.sensitivities()
                : List.of(Triangular.solveLower(now.estimate().root().transpose(), Matrix.identity(feedback.rows())));
    }

    /**
     * Nothing if the gain does not stabilise the model.
     *
     * @param resting the (s̄, ū) that the law regulates about
     */
    public static Optional<TestModel> of(PlanningContext now, Matrix gain, Matrix resting) {
        return Lyapunov.of(now.system().closedLoop(gain)).map(loop -> new StateTestModel(now, gain, loop, resting));
    }

    @Override
    public Response at(double frequency) {
        int size = closedLoop.rows();
        int m = now.system().inputs();
        int n = now.settings().stateCount();
        Matrix identity = Matrix.identity(size);
        // s = (e^iω − F)⁻¹ (B η + L w), for a w of unit variance.
        ComplexMatrix states = new ComplexMatrix(
                        identity.times(StrictMath.cos(frequency)).minus(closedLoop),
                        identity.times(StrictMath.sin(frequency)))
                .solve(ComplexMatrix.of(now.system()
                        .b()
                        .beside(Symmetric.root(now.estimate().noise()).padded(size, n))));
        ComplexMatrix z = ComplexMatrix.of(feedback)
                .times(states)
                .plus(ComplexMatrix.of(
                        Matrix.zeros(size, m + n).above(Matrix.identity(m).padded(m, m + n))));
        ComplexMatrix answers = ComplexMatrix.of(signals).times(z);
        int noises = n / regressors.size();
        return new Response(
                answers.columns(0, m),
                IntStream.range(0, regressors.size())
                        .mapToObj(c -> new Channel(
                                0,
                                ComplexMatrix.of(regressors.get(c)).times(z.columns(0, m)),
                                IntStream.range(0, answers.rows())
                                        .mapToDouble(i -> answers.rows(i, 1)
                                                .columns(m + c, noises)
                                                .energy())
                                        .toArray()))
                        .toList());
    }

    @Override
    public List<Loss> losses() {
        Matrix hessian = unknowns.taskHessian(now);
        Matrix weight =
                unknowns.modes().isPresent() ? hessian : regressors.get(0).sandwich(hessian);
        Matrix ofNoise = feedback.sandwich(loop.covariance(now.noise()));
        return List.of(new Loss(
                weight.times(1 / (2 * now.lqr().averageCost(now.noise()))),
                regressors.stream()
                        .map(scaled -> scaled.sandwich(ofNoise))
                        .reduce(Matrix::plus)
                        .orElseThrow()));
    }

    @Override
    public Matrix rest() {
        return signals.times(resting);
    }

    @Override
    public Matrix now() {
        int n = now.settings().stateCount();
        return resting.block(0, 0, n, 1).plus(now.state().block(0, 0, n, 1));
    }

    @Override
    public boolean isUnstable() {
        return Linear.spectralRadius(now.system().a()) > 1;
    }
}
