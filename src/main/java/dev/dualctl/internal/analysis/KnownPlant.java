package dev.dualctl.internal.analysis;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.estimate.arx.Realisation;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.DeadTime;
import dev.dualctl.internal.lq.LinearModel;
import dev.dualctl.internal.lq.LinearSystem;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.sim.rig.Lqg;
import dev.dualctl.internal.sim.rig.Rig;
import dev.dualctl.internal.sim.rig.Sensors;
import java.util.Optional;

/** The plant by which a logged run is judged: the true one, or a model that stands in for it. */
public sealed interface KnownPlant {
    /** Refuses a plant that has no best controller, or is not of the run's size. */
    Regret regret(Settings settings);

    Superposition superposition(Settings settings);

    /** One whose state is measured. */
    record OfStates(LinearModel model) implements KnownPlant {
        @Override
        public Regret regret(Settings settings) {
            return new StateRegret(model, settings);
        }

        @Override
        public Superposition superposition(Settings settings) {
            return new Superposition(
                    setpoint -> model.system(), Matrix.identity(model.system().states()), true);
        }
    }

    /** A plant with outputs. The walks are what its LQG expects of the loads; empty for the usual. */
    record OfOutputs(Rig rig, Optional<Lqg.Walks> walks) implements KnownPlant {
        /** A model that was at rest with these outputs and inputs. */
        public static OfOutputs of(Realisation model, Matrix output0, Matrix input0) {
            LinearSystem system = DeadTime.of(model.system(), model.delays());
            Matrix c = model.c().padded(output0.rows(), system.states());
            Sensors sensors = new Sensors(c, output0, model.sensorNoise(), Matrix.zeros(c.rows(), 1));
            return new OfOutputs(Rig.of(system, sensors, input0), Optional.empty());
        }

        @Override
        public Regret regret(Settings settings) {
            return new OutputRegret(new OfOutputs(inRun(settings), walks), settings);
        }

        @Override
        public Superposition superposition(Settings settings) {
            Rig seen = inRun(settings);
            Matrix noLoad = Matrix.zeros(seen.loads(), 1);
            return new Superposition(
                    setpoint -> seen.controlled(
                            seen.equilibrium(setpoint, noLoad, settings.cost()).model()),
                    seen.sensors().c(),
                    false);
        }

        /** No input changes a run's measured disturbances, and the twin makes no use of them. */
        private Rig inRun(Settings settings) {
            return rig.withOutputs(
                    rig.outputs() == settings.controlled().size() ? settings.stateCount() : rig.outputs());
        }
    }

    static void requireSize(int measured, int inputs, Settings settings) {
        if (measured != settings.stateCount() || inputs != settings.inputCount()) {
            String key = settings.outputs() ? "outputs=" : "states=";
            throw new BadInputException("the plant has " + key + measured + " inputs=" + inputs + ", but the run has "
                    + key + settings.stateCount() + " inputs=" + settings.inputCount());
        }
    }
}
