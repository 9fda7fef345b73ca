package dev.dualctl.internal.runtime;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.regex.Pattern;
import net.openhft.affinity.Affinity;
import net.openhft.affinity.impl.LinuxHelper;

/**
 * Keeps one core free of our own background work. Linux often wakes the loop on the core where a design or a
 * compilation is running, even while another is idle, and the loop then waits out a time slice of some milliseconds.
 */
public final class CpuAffinity {
    private static final Path THREADS = Path.of("/proc/self/task");
    private static final Pattern BACKGROUND = Pattern.compile("dualctl-(?!loop|plant)|C[12] Compiler");

    private CpuAffinity() {}

    /** Moves that work off the calling thread's core, and leaves the caller free to move. Only on Linux. */
    public static void clearThisOne() {
        if (!Files.isDirectory(THREADS)) {
            return;
        }
        try (DirectoryStream<Path> threads = Files.newDirectoryStream(THREADS)) {
            BitSet others = Affinity.getAffinity();
            others.clear(Affinity.getCpu());
            for (Path thread : threads) {
                if (!others.isEmpty()) {
                    confine(thread, others);
                }
            }
        } catch (IOException | RuntimeException | LinkageError unsupported) {
            // The system's own placement stands, and the count of deadline misses shows what that costs.
        }
    }

    private static void confine(Path thread, BitSet cores) {
        try {
            if (BACKGROUND.matcher(Files.readString(thread.resolve("comm"))).lookingAt()) {
                LinuxHelper.sched_setaffinity(
                        Integer.parseInt(thread.getFileName().toString()), cores);
            }
        } catch (IOException | IllegalStateException ended) {
            // The thread has ended since it was listed.
        }
    }
}
