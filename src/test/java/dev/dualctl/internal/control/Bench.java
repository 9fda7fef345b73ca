package dev.dualctl.internal.control;

import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.SettingsBuilder;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.sim.LinearPlant;
import dev.dualctl.internal.sim.Plant;
import dev.dualctl.internal.update.Design;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A controller on the paper's plant, or another, that remembers everything it did. */
final class Bench implements ControlListener {
    static final LinearSystem PAPER = new LinearSystem(matrix("1.2 1; 0 1"), matrix("0; 1"));
    static final Matrix NOISE = Matrix.identity(2).times(0.09);
    static final Settings.Start START = new Settings.Start(matrix("0.5 1.2"), 20, matrix("0.09"));

    final Settings settings;
    Controller controller;
    final List<double[]> states = new ArrayList<>();
    final List<double[]> inputs = new ArrayList<>();
    final List<double[]> probes = new ArrayList<>();
    final List<Design> designs = new ArrayList<>();
    final List<ControlLaw> reversions = new ArrayList<>();
    final List<Notice> notices = new ArrayList<>();

    private Matrix state;

    Bench(SettingsBuilder builder) {
        settings = builder.build();
        controller = new Controller(settings, this);
        state = Matrix.zeros(settings.stateCount(), 1);
    }

    /** From the text of a controller file. */
    @SuppressWarnings("AnnotateFormatMethod") // the formats are built from parts
    static Bench of(String yaml, Object... values) {
        return new Bench(ControllerFile.parse(yaml.formatted(values), Path.of("bench")).settings().toBuilder());
    }

    /** Settings with unit weights and nothing else. */
    static SettingsBuilder blank(int states, int inputs) {
        return Settings.builder(
                IntStream.range(0, states).mapToObj(i -> "x" + i).toList(),
                IntStream.range(0, inputs).mapToObj(i -> "u" + i).toList(),
                new Cost(Matrix.identity(states), Matrix.identity(inputs)));
    }

    static SettingsBuilder paper() {
        return blank(2, 1).noise(NOISE).start(START);
    }

    /** Limits on a single input, and none on the states. */
    static Limits inputLimits(int states, double min, double max, double rate) {
        Limits none = Limits.none(states, 1);
        return new Limits(
                Matrix.column(min),
                Matrix.column(max),
                Matrix.column(rate),
                none.stateMin(),
                none.stateMax(),
                none.safeInput(),
                Optional.empty());
    }

    /** Goes on with all that was learnt. */
    void changeTo(SettingsBuilder next) {
        controller = controller.under(next.build());
    }

    Bench run(long steps) {
        return run(new LinearModel(PAPER, NOISE), steps);
    }

    /** Goes on from the present state, on a plant that may have changed. */
    Bench run(LinearModel model, long steps) {
        Plant plant = new LinearPlant(model, state, 1000 * settings.seed() + controller.steps());
        assertThat(ClosedLoop.run(controller, plant, steps))
                .as("the state stays bounded")
                .isTrue();
        state = Matrix.column(plant.state());
        return this;
    }

    Sample sample(long t, double... x) {
        Sample sample = controller.newSample().reset(t);
        System.arraycopy(x, 0, sample.state, 0, x.length);
        return sample;
    }

    Action send(long t, double... x) {
        return controller.step(sample(t, x));
    }

    /** The first input, in answer to the next state. */
    double control(double... x) {
        return send(controller.steps(), x).input[0];
    }

    /** The mean of a state over the last steps. */
    double mean(int index, int steps) {
        return states.stream()
                .skip(states.size() - steps)
                .mapToDouble(x -> x[index])
                .average()
                .orElseThrow();
    }

    Matrix gain() {
        return designs.get(designs.size() - 1).law().orElseThrow().steadyGain();
    }

    /** The mean cost of the present gain on a plant, over the optimal one. */
    double costRatio(LinearSystem system) {
        Matrix noise = Matrix.identity(system.states());
        double best = Lqr.solve(system, settings.cost()).orElseThrow().averageCost(noise);
        return Lyapunov.of(system.closedLoop(gain()))
                .map(loop -> loop.costToGo(settings.cost().underGain(gain())).dot(noise) / best)
                .orElse(Double.POSITIVE_INFINITY);
    }

    List<String> noticeKinds() {
        return notices.stream().map(Notice::kind).toList();
    }

    /** The kinds of the alarms and faults. */
    List<String> alarms() {
        return notices.stream()
                .filter(notice -> notice.level() != Notice.Level.INFO)
                .map(Notice::kind)
                .toList();
    }

    @Override
    public void reverted(ControlLaw law, long step) {
        reversions.add(law);
    }

    @Override
    public void step(Sample sample, Action action) {
        states.add(sample.state.clone());
        inputs.add(action.input.clone());
        probes.add(action.probe.clone());
    }

    @Override
    public void design(Design design, long step) {
        designs.add(design);
    }

    @Override
    public void notice(Notice notice) {
        notices.add(notice);
    }
}
