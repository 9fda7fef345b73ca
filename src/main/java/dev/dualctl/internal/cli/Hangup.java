package dev.dualctl.internal.cli;

import java.lang.reflect.Proxy;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes SIGHUP as a request, in place of the end of the process. One that comes before anyone listens is kept. */
final class Hangup implements AutoCloseable {
    private final Optional<Object> previous;
    private @Nullable Runnable listener;
    private boolean isPending;

    Hangup() {
        previous = handle(type ->
                Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (method.getDeclaringClass() == Object.class) {
                        return method.invoke(this, arguments);
                    }
                    received();
                    return null;
                }));
    }

    /** It is called on a thread of the signal's own, for one signal at a time. */
    synchronized void onEach(Runnable task) {
        listener = task;
        if (isPending) {
            task.run();
        }
    }

    private synchronized void received() {
        isPending = listener == null;
        if (listener != null) {
            listener.run();
        }
    }

    @Override
    public void close() {
        previous.ifPresent(handler -> handle(type -> handler));
    }

    /**
     * Sets a handler and returns the one before; nothing on a system without that signal. The JDK's only way is sun.misc.Signal, which
     * the compiler always warns of, so it is reached by reflection.
     */
    private static Optional<Object> handle(Function<Class<?>, Object> handler) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> type = Class.forName("sun.misc.SignalHandler");
            return Optional.ofNullable(signal.getMethod("handle", signal, type)
                    .invoke(null, signal.getConstructor(String.class).newInstance("HUP"), handler.apply(type)));
        } catch (ReflectiveOperationException unsupported) {
            return Optional.empty();
        }
    }
}
