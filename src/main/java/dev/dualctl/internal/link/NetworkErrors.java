package dev.dualctl.internal.link;

import dev.dualctl.internal.base.BadInputException;
import java.nio.channels.ClosedChannelException;
import reactor.netty.ChannelBindException;

/** Network failures in a few words. */
public final class NetworkErrors {
    private NetworkErrors() {}

    public static String describe(Throwable failure) {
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

    public static BadInputException cannotListen(Address address, ChannelBindException e) {
        return new BadInputException("cannot listen on " + address + ": " + whyNot(e), e);
    }

    /** The native transport reports an error number, and the portable one the system's words. */
    private static String whyNot(ChannelBindException e) {
        String cause = describe(e);
        if (cause.contains("(-98)") || cause.contains("already in use")) {
            return "the port is already in use";
        }
        return cause.contains("(-99)") ? "this machine has no such address" : cause;
    }
}
