package dev.dualctl.internal.runtime;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.Platform;
import java.util.Map;

/**
 * Asks Linux for a short time slice. Since 6.12 a thread with one takes the core as soon as it wakes, where it would
 * otherwise wait some milliseconds for a busy neighbour's slice to end. It gets no more time in all, so this needs no
 * privilege. Older kernels ignore the request.
 */
public final class TimeSlice {
    /** The shortest that the kernel grants. */
    private static final long NANOS = 100_000;

    /** The size of a {@code struct sched_attr}, and the places of its {@code sched_policy} and {@code sched_runtime}. */
    private static final int ATTRIBUTES_BYTES = 48;

    private static final int POLICY_AT = 4;
    private static final int RUNTIME_AT = 24;
    private static final int SCHED_OTHER = 0;

    /** The number of {@code sched_setattr} on each architecture. That of {@code sched_getattr} is the next. */
    private static final Map<String, Long> SET_ATTRIBUTES = Map.of("x86-64", 314L, "aarch64", 274L);

    private TimeSlice() {}

    /** For the calling thread. Its niceness stays, and so does a real-time policy that the user has given it. */
    public static void shorten() {
        try {
            Long set = Platform.isLinux() ? SET_ATTRIBUTES.get(Platform.ARCH) : null;
            if (set == null) {
                return;
            }
            Function call = Function.getFunction(Platform.C_LIBRARY_NAME, "syscall");
            Memory attributes = new Memory(ATTRIBUTES_BYTES);
            attributes.clear();
            if (call.invokeLong(new Object[] {set + 1, 0L, attributes, (long) ATTRIBUTES_BYTES, 0L}) == 0
                    && attributes.getInt(POLICY_AT) == SCHED_OTHER) {
                attributes.setLong(RUNTIME_AT, NANOS);
                call.invokeLong(new Object[] {set, 0L, attributes, 0L});
            }
        } catch (RuntimeException | LinkageError unsupported) {
            // The usual slice stands, and the count of deadline misses shows what that costs.
        }
    }
}
