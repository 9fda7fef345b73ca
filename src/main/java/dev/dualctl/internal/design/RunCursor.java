package dev.dualctl.internal.design;

import dev.dualctl.internal.lq.Moments;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.lq.Policy.Run;
import java.util.Iterator;

/** A place in a policy, which moves forward only. The last run never ends. */
final class RunCursor {
    private final Iterator<Run> rest;
    private Run run;
    private long time;
    private long end;

    RunCursor(Policy policy) {
        rest = policy.runs().iterator();
        run = rest.next();
        end = rest.hasNext() ? run.steps() : Long.MAX_VALUE;
        skipTo(0);
    }

    /** The run that holds at this step. */
    Run run() {
        return run;
    }

    /** The first step after that run. */
    long end() {
        return end;
    }

    void skipTo(long step) {
        time = step;
        while (end <= step && rest.hasNext()) {
            run = rest.next();
            end = rest.hasNext() ? end + run.steps() : Long.MAX_VALUE;
        }
    }

    /** Moves on to a step, and takes the moments along. */
    void advanceTo(long step, Moments moments) {
        while (time < step) {
            long next = Math.min(step, end);
            moments.advance(next - time, run.gain().toArray(), run.probe().toArray());
            skipTo(next);
        }
    }
}
