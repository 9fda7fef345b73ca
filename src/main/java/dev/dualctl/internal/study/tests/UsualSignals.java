package dev.dualctl.internal.study.tests;

import dev.dualctl.internal.base.Noise;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.sim.rig.Rig;
import dev.dualctl.internal.study.RigSubject;
import java.util.Arrays;

/**
 * The tests that engineers use today, as moves of the inputs with a column for each step. They are scaled with hindsight on the true
 * plant, until an input reaches its limit or an output comes within a tolerance of its own.
 *
 * @param gentle for each input, the move that shifts the outputs by one tolerance
 */
record UsualSignals(RigSubject subject, Matrix gentle, int steps) {
    /** Each input switches at random, after {@code hold} steps on average. */
    Matrix binary(int hold, long seed) {
        Noise random = new Noise(seed, Noise.Stream.PROBE);
        double[][] moves = new double[gentle.rows()][steps];
        for (int j = 0; j < moves.length; j++) {
            for (int t = 0; t < steps; t++) {
                moves[j][t] = t == 0
                        ? gentle.get(j, 0) * random.sign()
                        : random.uniform() * hold < 1 ? -moves[j][t - 1] : moves[j][t - 1];
            }
        }
        return filling(Matrix.of(moves));
    }

    /** One input after another goes up and down, for {@code hold} steps each way, as far as it can by itself. */
    Matrix oneAtATime(int hold) {
        int inputs = gentle.rows();
        int turn = steps / inputs;
        Matrix all = Matrix.zeros(inputs, steps);
        for (int input = 0; input < inputs; input++) {
            int moved = input;
            all = all.plus(filling(Matrix.of(
                    inputs, steps, (j, t) -> j != moved || t / turn != j ? 0 : t % turn / hold % 2 == 0 ? 1 : -1)));
        }
        return filling(all);
    }

    private Matrix filling(Matrix moves) {
        Rig rig = subject.rig();
        Limits limits = subject.settings().limits();
        Matrix tolerances = Models.tolerances(subject.settings().cost());
        double[] state = rig.x0().toArray();
        double[] rest = rig.sensors().outputs(state);
        double scale = Double.POSITIVE_INFINITY;
        for (double[] move : moves.transpose().toRows()) {
            state = rig.dynamics()
                    .next(
                            state,
                            Arrays.copyOf(rig.input0().plus(Matrix.column(move)).toArray(), move.length + rig.loads()));
            double[] outputs = rig.sensors().outputs(state);
            for (int i = 0; i < rest.length; i++) {
                double margin = tolerances.get(i, 0);
                scale = Math.min(
                        scale,
                        room(
                                outputs[i] - rest[i],
                                limits.stateMin().get(i, 0) + margin - rest[i],
                                limits.stateMax().get(i, 0) - margin - rest[i]));
            }
            for (int j = 0; j < move.length; j++) {
                double level = rig.input0().get(j, 0);
                scale = Math.min(
                        scale,
                        room(
                                move[j],
                                limits.inputMin().get(j, 0) - level,
                                limits.inputMax().get(j, 0) - level));
            }
        }
        return moves.times(scale);
    }

    private static double room(double away, double down, double up) {
        return away == 0 ? Double.POSITIVE_INFINITY : (away > 0 ? up : down) / away;
    }
}
