package dev.dualctl.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.link.Frame;
import dev.dualctl.internal.log.Entry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The period is 1,000 µs, and the clock is the test's own. */
class DeadlineMonitorTest {
    private final List<Entry> reports = new ArrayList<>();
    private final Frame frame = new Frame(1, 1);
    private long now;
    private long t;
    private final DeadlineMonitor deadlines =
            new DeadlineMonitor(Timing.realTime(Duration.ofMillis(1)), () -> now, reports::add);

    @Test
    void aReplyThatTakesLongerThanThePeriodIsOneMiss() {
        steadily(980);
        assertThat(followsAMiss(980, 1_100)).isFalse();
        assertThat(followsAMiss(5, 20)).isTrue();
        assertThat(followsAMiss(800, 20)).isFalse();
        assertThat(misses()).isEqualTo(1);
    }

    @Test
    void aQuickReplyToAFrameThatLayInTheSocketIsAMissIfTheNextFrameCrossedIt() {
        steadily(980);
        assertThat(followsAMiss(1_600, 500)).isFalse();
        assertThat(followsAMiss(5, 20)).isTrue();
        assertThat(misses()).isEqualTo(1);
    }

    @Test
    void aCrossingIsStillSeenAfterALongQueue() {
        steadily(980);
        now += 30_000_000;
        frame.superseded = true;
        for (int queued = 0; queued < 29; queued++) {
            followsAMiss(0, 0);
        }
        frame.superseded = false;
        followsAMiss(0, 300);
        assertThat(followsAMiss(5, 20)).isTrue();
    }

    @Test
    void aPlantThatIsMuchFasterOrSlowerThanItsPeriodMissesNothing() {
        steadily(10);
        steadily(5_000);
        assertThat(misses()).isZero();
    }

    private void steadily(long pauseMicros) {
        for (int i = 0; i < 100; i++) {
            assertThat(followsAMiss(pauseMicros, 20)).isFalse();
        }
    }

    private boolean followsAMiss(long microsAfterLastReply, long microsToReply) {
        now += 1_000 * microsAfterLastReply;
        frame.arrived = now;
        frame.sample.reset(t++);
        boolean follows = deadlines.followsAMiss(frame);
        now += 1_000 * microsToReply;
        deadlines.answered(frame, t);
        return follows;
    }

    private long misses() {
        deadlines.report(t);
        return reports.stream()
                .mapToLong(report -> ((Entry.Timing) report).misses())
                .sum();
    }
}
