package dev.dualctl.internal.analysis;

import dev.dualctl.internal.actuate.Actuator;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.update.Design;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The last steps of a run, with its law and its model: all that a {@link Projection} needs. One thread feeds it, and never waits for the others,
 * which may take a copy at any time. A step allocates nothing.
 */
public final class RecentRun implements Consumer<Entry> {
    /** Steps in order, of which the last is the present one, with what was in force at that. */
    public record Excerpt(Settings settings, List<Entry.Step> steps, ControlLaw law, Optional<Design> modelled) {}

    private final StampedLock lock = new StampedLock();
    private final Entry.Step[] ring;
    private long count;
    private Settings settings;
    private @Nullable ControlLaw law;
    private Optional<Design> modelled = Optional.empty();

    public RecentRun(Settings settings) {
        this.settings = settings;
        ring = new Entry.Step[Math.max(settings.history(), settings.lags()) + 2 * (int) Actuator.MEMORY];
        Arrays.setAll(ring, unused -> new Entry.Step(settings.stateCount(), settings.inputCount()));
    }

    @Override
    public void accept(Entry entry) {
        long stamp = lock.writeLock();
        if (entry instanceof Entry.Step step && step.usable()) {
            ring[(int) (count++ % ring.length)].set(step.sample, step.action, step.nanos, false);
        } else if (entry instanceof Entry.Designed designed
                && (designed.design().predictor().isPresent()
                        || designed.design().estimate().isPresent())) {
            modelled = Optional.of(designed.design());
        }
        law = (entry instanceof Entry.Gap gap ? gap.law() : entry.newLaw()).orElse(law);
        lock.unlockWrite(stamp);
    }

    /** Other settings hold from now on. */
    public void change(Settings next) {
        long stamp = lock.writeLock();
        settings = next;
        lock.unlockWrite(stamp);
    }

    /** A copy, or nothing before the first step. */
    public Optional<Excerpt> excerpt() {
        List<Entry.Step> copies = Arrays.stream(ring)
                .map(step -> new Entry.Step(step.sample.state.length, step.action.input.length))
                .toList();
        while (true) {
            long stamp = lock.tryOptimisticRead();
            long end = count;
            int size = (int) Math.min(end, ring.length);
            for (int k = 0; k < size; k++) {
                Entry.Step step = ring[(int) ((end - size + k) % ring.length)];
                copies.get(k).set(step.sample, step.action, step.nanos, false);
            }
            ControlLaw inForce = law;
            Optional<Excerpt> excerpt = size == 0 || inForce == null
                    ? Optional.empty()
                    : Optional.of(new Excerpt(settings, copies.subList(0, size), inForce, modelled));
            if (lock.validate(stamp)) {
                return excerpt;
            }
            Thread.onSpinWait();
        }
    }
}
