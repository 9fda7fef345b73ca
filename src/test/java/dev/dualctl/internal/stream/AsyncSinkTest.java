package dev.dualctl.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dualctl.internal.log.Entry;
import dev.dualctl.internal.log.Sink;
import dev.dualctl.internal.record.AsyncSink;
import dev.dualctl.internal.record.GapCountingSink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class AsyncSinkTest {
    private final Entry.Step step = new Entry.Step(2, 1);
    private final List<Object> heard = new ArrayList<>();

    @Test
    void aStuckDiskNeverHoldsUpTheLoopAndWhatOverflowsIsLoggedAsAGap() {
        CompletableFuture<Boolean> disk = new CompletableFuture<>();
        GapCountingSink log = new GapCountingSink(relay(8, entry -> disk.join() && hear(entry)), Optional.empty());
        for (int t = 0; t < 100; t++) {
            assertThat(log.offer(step(t))).isEqualTo(t < 8);
        }
        disk.complete(true);
        log.mendWithin(Duration.ofSeconds(60));
        log.close();
        assertThat(heard)
                .containsExactly(
                        0L, 1L, 2L, 3L, 4L, 5L, 6L, 7L, new Entry.Gap(92, 92, log.trouble(), Optional.empty()));
    }

    @Test
    void everyEntryThatIsAcceptedArrivesOnceAndInOrder() {
        try (AsyncSink relay = relay(1024, this::hear)) {
            for (int t = 0; t < 20_000; t++) {
                while (!relay.offer(step(t))) {
                    Thread.onSpinWait();
                }
            }
        }
        assertThat(heard).isEqualTo(LongStream.range(0, 20_000).boxed().toList());
    }

    @Test
    void aFullDiskIsReportedBeforeTheBufferFillsAndAgainAtTheEnd() throws InterruptedException {
        AsyncSink relay = relay(Run.BUFFER_ENTRIES, entry -> false);
        int accepted = 0;
        while (relay.offer(step(accepted))) {
            accepted++;
            Thread.sleep(1);
        }
        assertThat(accepted).isBetween(1, Run.BUFFER_ENTRIES - 1);
        assertThatThrownBy(relay::close).hasMessageContaining("the last " + accepted + " entries are lost");
    }

    private boolean hear(Entry entry) {
        return heard.add(entry instanceof Entry.Step copy ? (Object) copy.sample.t : entry);
    }

    private Entry.Step step(long t) {
        step.sample.t = t;
        return step;
    }

    private static AsyncSink relay(int capacity, Sink target) {
        return new AsyncSink("test", target, capacity, 2, 1);
    }
}
