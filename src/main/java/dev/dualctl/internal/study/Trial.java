package dev.dualctl.internal.study;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.analysis.Regret;
import dev.dualctl.internal.analysis.StateRegret;
import dev.dualctl.internal.control.ControlListener;
import dev.dualctl.internal.control.Controller;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.lq.Lyapunov;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.sim.ClosedLoop;
import dev.dualctl.internal.update.Design;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Runs one scenario and takes its measures. */
final class Trial implements ControlListener {
    private static final int CHECKPOINTS = 50;

    /** A run has diverged when its paired regret exceeds the optimal cost of this many steps. */
    private static final double DIVERGENCE_STEPS = 250_000;

    private final Scenario scenario;
    private final Settings settings;
    private final long startUpSteps;
    private final long countedSteps;
    private final Regret regret;
    private final Optional<FixedController> fixed;

    private Matrix gain;
    private double peakState;
    private int failedDesigns;

    Trial(Scenario scenario) {
        this.scenario = scenario;
        settings = scenario.settings();
        startUpSteps = settings.start().map(Settings.Start::steps).orElse(0L);
        countedSteps = settings.horizon().orElseThrow() - startUpSteps;
        regret = new StateRegret(scenario.plant(), settings);
        fixed = FixedController.of(scenario);
        gain = Matrix.zeros(settings.inputCount(), settings.stateCount());
    }

    RunResult run() {
        Controller controller = new Controller(settings, this);
        ClosedLoop loop = new ClosedLoop(controller, scenario.lateness(), settings.seed());
        ScoredPlant plant = new ScoredPlant(scenario, settings.seed());
        long stride = settings.strategy() instanceof Strategy.Identify identify
                ? identify.samples()
                : (countedSteps + CHECKPOINTS - 1) / CHECKPOINTS;
        List<RunResult.Checkpoint> checkpoints = new ArrayList<>();
        boolean bounded = loop.run(plant, startUpSteps);
        for (long done = 0; done < countedSteps; done += stride) {
            if (settings.strategy() instanceof Strategy.Identify identify && identify.reset()) {
                plant = new ScoredPlant(scenario, settings.seed() ^ ((done + 1) << 32));
            }
            bounded = bounded && loop.run(plant, stride);
            checkpoints.add(
                    new RunResult.Checkpoint(Math.min(done + stride, countedSteps), measures(controller, plant)));
        }
        boolean ruined = regret.optimalCost() > 0 && regret.pairedRegret() > DIVERGENCE_STEPS * regret.optimalCost();
        boolean stabilised = gain.columns() == settings.stateCount()
                ? Lyapunov.of(scenario.plant().system().closedLoop(gain)).isPresent()
                : bounded && !ruined;
        return new RunResult(settings.seed(), !bounded || ruined, stabilised, failedDesigns, checkpoints);
    }

    @Override
    public void step(Sample sample, Action action) {
        for (double entry : sample.state) {
            peakState = Math.max(peakState, Math.abs(entry));
        }
        if (action.step >= startUpSteps) {
            regret.step(sample, action);
        }
    }

    @Override
    public void design(Design design, long step) {
        design.law().ifPresent(law -> gain = law.steadyGain());
        failedDesigns += design.outcome() == Design.Outcome.FAILED ? 1 : 0;
    }

    @Override
    public void reverted(ControlLaw law, long step) {
        gain = law.steadyGain();
    }

    private Map<Measure, Double> measures(Controller controller, ScoredPlant plant) {
        Map<Measure, Double> values = new EnumMap<>(Measure.class);
        if (settings.strategy() instanceof Strategy.Identify identify) {
            Estimate estimate = controller.statistics().estimate().withoutOffset();
            LinearSystem error = LinearSystem.of(
                    estimate.theta().minus(scenario.plant().system().theta()));
            double objective = identify.weight().dot(estimate.uncertainty());
            double episodes = Math.ceil((double) regret.steps() / identify.samples());
            double energy = controller.energy() / (episodes * identify.budget());
            values.put(Measure.ERROR, error.a().norm() + error.b().norm());
            values.put(Measure.OBJECTIVE, objective);
            values.put(Measure.ENERGY, energy);
            values.put(Measure.OBJECTIVE_AT_EQUAL_ENERGY, objective * energy);
        } else {
            values.put(Measure.PAIRED_REGRET, regret.pairedRegret());
            values.put(Measure.REGRET, regret.regret());
            values.put(Measure.RELATIVE_REGRET, regret.pairedRegret() / (regret.steps() * regret.optimalCost()));
            values.put(Measure.PEAK_STATE, peakState);
            fixed.ifPresent(given -> values.put(Measure.COST_OVER_FIXED, plant.cost() / given.costOf(plant.steps())));
        }
        return values;
    }
}
