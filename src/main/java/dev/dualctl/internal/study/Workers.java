package dev.dualctl.internal.study;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.LongFunction;

/** The threads that a study's runs are spread over. */
public final class Workers implements AutoCloseable {
    private final ExecutorService pool;
    private final Runnable progress;

    /** They call {@code progress} after each run, from any thread. */
    public Workers(int threads, Runnable progress) {
        pool = Executors.newFixedThreadPool(threads);
        this.progress = progress;
    }

    /** The result of each seed's run, in the order of the seeds. */
    public <T> List<T> run(Seeds seeds, LongFunction<T> run) throws InterruptedException {
        List<Future<T>> pending = seeds.stream()
                .mapToObj(seed -> pool.submit(() -> {
                    T result = run.apply(seed);
                    progress.run();
                    return result;
                }))
                .toList();
        List<T> results = new ArrayList<>();
        for (Future<T> future : pending) {
            try {
                results.add(future.get());
            } catch (ExecutionException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
            }
        }
        return results;
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }
}
