package dev.dualctl.internal.design;

import dev.dualctl.internal.lq.Moments;
import dev.dualctl.internal.lq.Policy;
import dev.dualctl.internal.lq.Policy.Segment;
import java.util.Iterator;

/** A place in a policy, which moves forward only. The last segment never ends. */
final class SegmentCursor {
    private final Iterator<Segment> rest;
    private Segment segment;
    private long time;
    private long end;

    SegmentCursor(Policy policy) {
        rest = policy.segments().iterator();
        segment = rest.next();
        end = rest.hasNext() ? segment.steps() : Long.MAX_VALUE;
        skipTo(0);
    }

    /** The run that holds at this step. */
    Segment segment() {
        return segment;
    }

    /** The first step after that run. */
    long end() {
        return end;
    }

    void skipTo(long step) {
        time = step;
        while (end <= step && rest.hasNext()) {
            segment = rest.next();
            end = rest.hasNext() ? end + segment.steps() : Long.MAX_VALUE;
        }
    }

    /** Moves on to a step, and advances the moments by the same steps. */
    void advanceTo(long step, Moments moments) {
        while (time < step) {
            long next = Math.min(step, end);
            moments.advance(
                    next - time, segment.gain().toArray(), segment.probe().toArray());
            skipTo(next);
        }
    }
}
