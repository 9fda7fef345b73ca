package dev.dualctl.internal.link;

import java.nio.channels.ClosedChannelException;

/** Network failures in a few words. */
final class Failures {
    private Failures() {}

    static String describe(Throwable failure) {
        if (failure.getCause() != null) {
            return describe(failure.getCause());
        }
        if (failure instanceof ClosedChannelException) {
            return "the peer closed the connection";
        }
        String message = failure.getMessage() == null ? failure.getClass().getSimpleName() : failure.getMessage();
        // Netty puts the name of the system call first, and sometimes a dump of the peer's bytes last.
        return message.replaceFirst("^\\w+\\(\\.\\.\\) failed( with error\\(-?\\d+\\))?: ", "")
                .replaceFirst(": \\p{XDigit}{16,}$", "");
    }
}
