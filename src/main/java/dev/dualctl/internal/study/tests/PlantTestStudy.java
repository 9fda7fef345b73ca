package dev.dualctl.internal.study.tests;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.estimate.Models;
import dev.dualctl.internal.fit.OutputFit;
import dev.dualctl.internal.fit.Recording;
import dev.dualctl.internal.linalg.Linear;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.rig.Rig;
import dev.dualctl.internal.study.RigSubject;
import dev.dualctl.internal.study.Seeds;
import dev.dualctl.internal.study.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Tests each plant in three ways on the same noise, and scores the model that {@code fit} makes of each record. The plants are stable, linear and square. */
public record PlantTestStudy(List<RigSubject> plants, int stepsPerInput, Drift drift, Seeds seeds) {
    /** A usual test gets whichever of these times between its moves turns out best for the plant. */
    private static final List<Integer> HOLDS = List.of(5, 15, 40, 80);

    /** A disturbance on each output, with a standard deviation in tolerances and a time constant in steps. */
    public record Drift(double size, double memory) {}

    /** How the inputs are moved. */
    public enum Kind {
        DESIGNED,
        BINARY,
        STEPS
    }

    /**
     * How one test went.
     *
     * @param error the root of the mean square of ΔG G⁻¹ at rest, in tolerances; infinite if there is no fit
     * @param outside the share of the steps with an output beyond its limits
     * @param peak the farthest that an output has been, as a share of the room to its limit
     */
    public record Score(long seed, double error, double outside, double peak) {}

    /** One kind of test on one plant. The hold is the steps between a usual test's moves, and 0 for the designed one. */
    public record Row(String plant, Kind kind, int hold, List<Score> scores) {
        public double medianError() {
            double[] errors = scores.stream().mapToDouble(Score::error).sorted().toArray();
            return (errors[errors.length / 2] + errors[(errors.length - 1) / 2]) / 2;
        }
    }

    public PlantTestStudy withSeeds(Seeds others) {
        return new PlantTestStudy(plants, stepsPerInput, drift, others);
    }

    public long runCount() {
        return (long) plants.size() * (1 + 2 * HOLDS.size()) * seeds.count();
    }

    /** A row for each plant and kind. {@code progress} is called after each run, from any thread. */
    public List<Row> run(int threads, Runnable progress) throws InterruptedException {
        List<Row> rows = new ArrayList<>();
        try (Workers workers = new Workers(threads, progress)) {
            for (RigSubject plant : plants) {
                UsualSignals usual = new UsualSignals(
                        plant, gentle(plant), stepsPerInput * plant.rig().inputs());
                rows.add(new Row(plant.name(), Kind.DESIGNED, 0, workers.run(seeds, seed -> designed(usual, seed))));
                rows.add(best(workers, usual, Kind.BINARY));
                rows.add(best(workers, usual, Kind.STEPS));
            }
        }
        return rows;
    }

    /** The steady gains of a linear rig. It is an {@link ArithmeticException} if it has an integrator. */
    public static Matrix steadyGain(Rig rig) {
        LinearSystem system = rig.controlled(rig.dynamics()
                .linearised(
                        rig.x0().toArray(),
                        rig.input0().padded(rig.inputs() + rig.loads(), 1).toArray()));
        return rig.sensors()
                .c()
                .times(Linear.solve(Matrix.identity(system.states()).minus(system.a()), system.b()));
    }

    private Row best(Workers workers, UsualSignals usual, Kind kind) throws InterruptedException {
        List<Row> rows = new ArrayList<>();
        for (int hold : HOLDS) {
            rows.add(new Row(
                    usual.subject().name(),
                    kind,
                    hold,
                    workers.run(
                            seeds,
                            seed -> played(
                                    usual.subject(),
                                    kind == Kind.BINARY ? usual.binary(hold, seed) : usual.oneAtATime(hold),
                                    seed))));
        }
        return rows.stream().min(Comparator.comparingDouble(Row::medianError)).orElseThrow();
    }

    /** It is told nothing of the plant but a gentle first move. */
    private Score designed(UsualSignals usual, long seed) {
        RigSubject subject = usual.subject();
        Settings settings = subject.settings().toBuilder()
                .strategy(new Strategy.PlantTest(0))
                .horizon(usual.steps())
                .seed(seed)
                .firstMove(usual.gentle())
                .startInput(subject.rig().input0())
                .build();
        TestedPlant plant = new TestedPlant(subject, drift, seed);
        ClosedLoop.run(new Controller(settings, new ControlListener() {}), plant, usual.steps());
        return score(subject, plant, seed);
    }

    private Score played(RigSubject subject, Matrix moves, long seed) {
        TestedPlant plant = new TestedPlant(subject, drift, seed);
        for (double[] move : moves.transpose().toRows()) {
            plant.step(subject.rig().input0().plus(Matrix.column(move)).toArray());
        }
        return score(subject, plant, seed);
    }

    private static Score score(RigSubject subject, TestedPlant plant, long seed) {
        double error;
        try (Recording recording =
                Recording.of(subject.settings().states(), subject.settings().inputs(), plant.rows())) {
            Matrix truth = inTolerances(subject, steadyGain(subject.rig()));
            Matrix miss = inTolerances(
                            subject, OutputFit.of(recording, rows -> {}).model().steadyGain())
                    .minus(truth);
            error = Linear.solve(truth.transpose(), miss.transpose()).norm() / Math.sqrt(truth.rows());
        } catch (BadInputException | ArithmeticException noModel) {
            error = Double.POSITIVE_INFINITY;
        }
        return new Score(seed, error, plant.shareOutside(), plant.peak());
    }

    private static Matrix gentle(RigSubject subject) {
        Matrix gain = inTolerances(subject, steadyGain(subject.rig()));
        return Matrix.of(
                gain.columns(),
                1,
                (j, unused) -> 1 / gain.block(0, j, gain.rows(), 1).norm());
    }

    private static Matrix inTolerances(RigSubject subject, Matrix gain) {
        Matrix tolerances = Models.tolerances(subject.settings().cost());
        return Matrix.of(gain.rows(), gain.columns(), (i, j) -> gain.get(i, j) / tolerances.get(i, 0));
    }
}
