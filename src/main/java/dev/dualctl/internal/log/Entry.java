package dev.dualctl.internal.log;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.archive.SavedState;
import dev.dualctl.internal.base.Build;
import dev.dualctl.internal.sense.IncrementLayout;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.update.Design;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.HdrHistogram.Histogram;

/** One thing that happened in a run. A log holds these in order, and a live run's observers hear the same. */
public sealed interface Entry {
    /** The law that this entry puts in force, if it is a design, a reversion or a change of the settings. */
    default Optional<ControlLaw> newLaw() {
        return Optional.empty();
    }

    /**
     * The first entry.
     *
     * @param configuration the resolved configuration, as the text of a controller file
     */
    record Header(
            String build, Instant started, long seed, List<String> states, List<String> inputs, String configuration)
            implements Entry {
        /** The header of a run that this build starts now. */
        public static Header of(Settings settings, String configuration) {
            return new Header(
                    Build.name(), Instant.now(), settings.seed(), settings.states(), settings.inputs(), configuration);
        }
    }

    /** A frame and its answer. Whoever hands it over refills it afterwards: copy what you keep. */
    final class Step implements Entry {
        public final Sample sample;
        public final Action action;

        /** When the frame arrived, in nanoseconds after {@link Header#started}. */
        public long nanos;

        /** A newer frame was waiting, so the controller never saw this one, and the answer repeats the last input. */
        public boolean superseded;

        public Step(int states, int inputs) {
            sample = new Sample(states, inputs);
            action = new Action(states, inputs);
        }

        /** Whether it is a step of the run, and not a frame that was refused or superseded. */
        public boolean usable() {
            return action.error == null;
        }

        /** A measured signal of a usable step: its reading, or what stood in for one that was missing or not believed. */
        public double believed(int signal) {
            double standIn = action.guidance.standIns[signal];
            return Double.isNaN(standIn) ? sample.state[signal] : standIn;
        }

        /** Sets {@code into} to the sample as it was {@linkplain #believed(int) believed}, and returns it. */
        public Sample believed(Sample into) {
            into.set(sample);
            for (int i = 0; i < into.state.length; i++) {
                into.state[i] = believed(i);
            }
            return into;
        }

        /** Becomes a copy of its arguments. Allocates nothing. */
        public Step set(Sample from, Action answer, long nanos, boolean superseded) {
            sample.set(from);
            action.step = answer.step;
            action.cost = answer.cost;
            action.offControl = answer.offControl;
            action.consecutive = answer.consecutive;
            action.guidance.set(answer.guidance);
            action.error = answer.error;
            copy(answer.input, action.input);
            copy(answer.probe, action.probe);
            copy(answer.setpoint, action.setpoint);
            this.nanos = nanos;
            this.superseded = superseded;
            return this;
        }

        private static void copy(double[] from, double[] to) {
            System.arraycopy(from, 0, to, 0, to.length);
        }
    }

    /** A design arrived. Its law, if it has one, takes effect at {@code step}, which is the next usable one. */
    record Designed(Design design, long step) implements Entry {
        /** Whether a log leaves out the errors of such a predictor. With several signals they would be nearly all of it, and they follow from its steps. */
        public static boolean omitsErrors(IncrementLayout layout) {
            return layout.lags() > 0 && layout.signals() > 2;
        }

        @Override
        public Optional<ControlLaw> newLaw() {
            return design.law();
        }
    }

    /** The law in force was taken back. This one takes effect at {@code step}, which is the next usable one. */
    record Reverted(ControlLaw law, long step) implements Entry {
        @Override
        public Optional<ControlLaw> newLaw() {
            return Optional.of(law);
        }
    }

    /** An event or an alarm. */
    record Noticed(Notice notice) implements Entry {}

    /**
     * How promptly the loop worked since the last such entry, about a second ago.
     *
     * @param latency nanoseconds from reading a frame to sending its answer
     * @param designTime nanoseconds that each design took
     * @param misses frames answered later than one period, or superseded
     */
    record Timing(long step, Histogram latency, Histogram designTime, long misses) implements Entry {
        public static final long MAX_NANOS = Duration.ofMinutes(10).toNanos();

        static final int DIGITS = 2;

        /** Nanoseconds, to two significant digits. */
        public static Histogram newHistogram() {
            return new Histogram(1, MAX_NANOS, DIGITS);
        }
    }

    /**
     * Entries are missing here, because the buffer or the disk was full. A reader marks the next step as interrupted.
     *
     * @param steps how many of them were usable steps
     * @param law the law in force after the gap
     */
    record Gap(long entries, long steps, String cause, Optional<ControlLaw> law) implements Entry {}

    /**
     * Other settings hold from {@code step} on, which is the next usable one. A design with no step between it and this entry never took effect.
     *
     * @param configuration as in a {@link Header}
     * @param law the law with which the run goes on; empty where a reader only tells of a change that it has passed over
     */
    record Changed(long step, String configuration, Optional<ControlLaw> law) implements Entry {
        @Override
        public Optional<ControlLaw> newLaw() {
            return law;
        }
    }

    /**
     * Another process took up the run. A design with no step between it and this entry never took effect.
     *
     * @param law the law with which it goes on
     */
    record Resumed(String build, Instant at, Optional<ControlLaw> law) implements Entry {}

    /**
     * The whole controller between two steps, from which a log can be replayed or resumed without what came before.
     *
     * @param steps how many steps have been answered, which is the number of the next
     * @param cost the sum of their costs
     * @param designs how many designs have arrived
     * @param nanos the time after {@link Header#started}, by a clock that never steps
     * @param paused how much of that time lay between one process and the next
     * @param at the time by the calendar clock, which may have stepped since the start
     * @param law the law in force
     * @param configuration the one in force, if the settings have ever changed
     * @param state all that the controller keeps; nothing in format 2, or if it cannot be read
     */
    record Checkpoint(
            long steps,
            double cost,
            long designs,
            long nanos,
            long paused,
            Instant at,
            Optional<ControlLaw> law,
            Optional<String> configuration,
            Supplier<Optional<SavedState>> state)
            implements Entry {}

    /** The run ended in good order. A log whose process was killed has no such entry. */
    record End(long steps, double cost, String reason) implements Entry {}
}
