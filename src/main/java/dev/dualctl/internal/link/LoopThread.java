package dev.dualctl.internal.link;

import io.netty.channel.EventLoop;
import io.netty.util.ResourceLeakDetector;
import java.time.Duration;
import reactor.netty.resources.LoopResources;

/** The one thread on which a link, its timers and whatever it feeds all run, so that none of them needs a lock. */
public final class LoopThread implements AutoCloseable {
    static {
        // It takes a stack trace for one buffer in 128, which is often enough to set the 99th percentile.
        ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.DISABLED);
    }

    private final LoopResources resources;
    private final EventLoop loop;

    public LoopThread(String name) {
        resources = LoopResources.create(name, 1, true);
        loop = resources.onServer(LoopResources.DEFAULT_NATIVE).next();
    }

    public EventLoop loop() {
        return loop;
    }

    /** Runs a task on the loop and waits for it. */
    public void run(Runnable task) {
        loop.submit(task).syncUninterruptibly();
    }

    @Override
    public void close() {
        resources.disposeLater(Duration.ZERO, Duration.ofSeconds(1)).block();
    }
}
