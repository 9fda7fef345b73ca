package dev.dualctl.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A program in a process of its own, which is killed if the test leaves it running. */
@SuppressWarnings("JdkObsolete") // One thread fills each StringBuffer while another reads it.
public final class Launched implements AutoCloseable {
    public static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

    private static final Duration PATIENCE = Duration.ofSeconds(100);

    private final Process process;
    private final StringBuffer out = new StringBuffer();
    private final StringBuffer err = new StringBuffer();
    private final List<Thread> readers;

    private Launched(List<String> command) throws IOException {
        process = new ProcessBuilder(command).start();
        readers = List.of(collect(process.getInputStream(), out), collect(process.getErrorStream(), err));
    }

    public static Launched program(Object... command) {
        try {
            return new Launched(Arrays.stream(command).map(String::valueOf).toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The command jar, in a JVM that is quick to start. */
    public static Launched dualctl(Object... args) {
        return dualctlUnder(List.of(), args);
    }

    /** The same as the argument of another command, such as {@code env}. */
    public static Launched dualctlUnder(List<?> wrapper, Object... args) {
        List<Object> java = List.of(
                JAVA, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-jar", "target/dualctl.jar");
        return program(concat(wrapper, concat(java, args)));
    }

    /** A class on this JVM's class path, with the same access to the JDK. */
    public static Launched main(Class<?> main, List<String> flags, Object... args) {
        List<Object> java = new ArrayList<>(List.of(JAVA, "-cp", System.getProperty("java.class.path")));
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(flag -> flag.startsWith("--add-"))
                .forEach(java::add);
        java.addAll(flags);
        java.add(main.getName());
        return program(concat(java, args));
    }

    /** Waits until it says where it listens. */
    public int port() {
        return Integer.parseInt(awaitErr("listening on \\S+:(\\d+)\\R").group(1));
    }

    /** Waits for a match on standard error. */
    public Matcher awaitErr(String regex) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            boolean more = readers.get(1).isAlive() && System.nanoTime() < deadline;
            Matcher matcher = Pattern.compile(regex).matcher(err.toString());
            if (matcher.find()) {
                return matcher;
            }
            if (!more) {
                throw new AssertionError("never printed " + regex + ", but: " + err);
            }
            LockSupport.parkNanos(Duration.ofMillis(5).toNanos());
        }
    }

    public long pid() {
        return process.pid();
    }

    /** Sends SIGTERM, and waits. */
    public Cli terminate() {
        process.toHandle().destroy();
        return finish();
    }

    /** Sends SIGKILL. */
    public void kill() {
        process.toHandle().destroyForcibly();
    }

    /** Waits for it to end by itself. */
    public Cli finish() {
        try {
            if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                throw new AssertionError("still running, after printing: " + err);
            }
            for (Thread reader : readers) {
                reader.join();
            }
            return new Cli(process.exitValue(), out.toString(), err.toString());
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void close() {
        kill();
        finish();
    }

    private static Thread collect(InputStream stream, StringBuffer text) {
        Thread thread = new Thread(() -> {
            byte[] bytes = new byte[8192];
            try (stream) {
                for (int count = stream.read(bytes); count >= 0; count = stream.read(bytes)) {
                    text.append(new String(bytes, 0, count, UTF_8));
                }
            } catch (IOException e) {
                text.append(e);
            }
        });
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private static Object[] concat(List<?> first, Object[] rest) {
        List<Object> all = new ArrayList<>(first);
        all.addAll(Arrays.asList(rest));
        return all.toArray();
    }
}
