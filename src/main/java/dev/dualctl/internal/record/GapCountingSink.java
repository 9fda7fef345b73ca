package dev.dualctl.internal.record;

import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.Sink;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Counts what a sink refuses, and puts a {@link Entry.Gap} before the next entry that it takes, and after it any change of the settings that it swallowed. */
public final class GapCountingSink implements Sink {
    private final Sink sink;
    private Optional<ControlLaw> law;
    private long lostEntries;
    private long lostSteps;
    private String cause = "";
    private Entry.@Nullable Changed lostChange;

    /** Begins with the law that is in force. */
    public GapCountingSink(Sink sink, Optional<ControlLaw> law) {
        this.sink = sink;
        this.law = law;
    }

    @Override
    public boolean offer(Entry entry) {
        boolean kept = mend() && sink.offer(entry);
        if (!kept) {
            cause = lostEntries == 0 ? sink.trouble() : cause;
            lostEntries++;
            lostChange = entry instanceof Entry.Changed changed ? changed : lostChange;
            lostSteps += entry instanceof Entry.Step step && step.usable() ? 1 : 0;
        }
        if (entry.newLaw().isPresent()) {
            law = entry.newLaw();
        }
        return kept;
    }

    /** Gives a full sink some time to make room for closing the gap, if one is open. */
    public void mendWithin(Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        while (!mend() && System.nanoTime() < deadline) {
            LockSupport.parkNanos(patience.toNanos() / 100);
        }
    }

    /** Closes the gap, if one is open and the sink has room. Returns whether none is open now. */
    private boolean mend() {
        if (lostEntries > 0 && sink.offer(new Entry.Gap(lostEntries, lostSteps, cause, law))) {
            lostEntries = 0;
            lostSteps = 0;
        }
        if (lostEntries == 0
                && lostChange != null
                && sink.offer(new Entry.Changed(lostChange.step(), lostChange.configuration(), law))) {
            lostChange = null;
        }
        return lostEntries == 0 && lostChange == null;
    }

    @Override
    public boolean asksForCheckpoint() {
        return sink.asksForCheckpoint();
    }

    @Override
    public String trouble() {
        return cause;
    }

    @Override
    public void close() {
        sink.close();
    }
}
