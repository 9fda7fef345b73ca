package dev.dualctl.internal.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import picocli.CommandLine.ExitCode;

/** Lets SIGINT, SIGTERM and SIGHUP end a command as if it had ended by itself, with its own exit status. */
final class Signals {
    private static final long PATIENCE_SECONDS = 30;

    private Signals() {}

    /** Runs {@code work} and returns its exit status. A signal calls {@code stop}, which must make it return. */
    static int during(Runnable stop, IntSupplier work) {
        CompletableFuture<Integer> status = new CompletableFuture<>();
        Thread hook = new Thread(() -> {
            stop.run();
            status.completeOnTimeout(ExitCode.SOFTWARE, PATIENCE_SECONDS, TimeUnit.SECONDS);
            Runtime.getRuntime().halt(status.join());
        });
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            status.complete(work.getAsInt());
            return status.join();
        } finally {
            status.complete(ExitCode.SOFTWARE);
            forget(hook);
        }
    }

    private static void forget(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException signalled) {
            // The hook is running, and ends the process.
        }
    }
}
