package dev.dualctl.internal.study;

import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.sim.FlawedPlant;
import dev.dualctl.internal.sim.Plant;

/** A scenario's plant, which adds up what it truly costs: on the state without sensor noise, and the input applied. */
final class ScoredPlant implements Plant {
    private final FlawedPlant plant;
    private final Cost weights;
    private double cost;
    private long steps;

    ScoredPlant(Scenario scenario, long seed) {
        plant = new FlawedPlant(scenario.plant(), scenario.flaws(), scenario.x0(), seed);
        weights = scenario.settings().cost();
    }

    @Override
    public double[] state() {
        return plant.state();
    }

    @Override
    public void step(double[] input) {
        cost += weights.at(plant.trueState(), input);
        steps++;
        plant.step(input);
    }

    long steps() {
        return steps;
    }

    double cost() {
        return cost;
    }
}
