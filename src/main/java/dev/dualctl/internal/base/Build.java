package dev.dualctl.internal.base;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** Names this build, for {@code --version} and for the head of every log. */
public final class Build {
    private Build() {}

    /** The version, and the commit where the build knew it: {@code 0.1.0 (3f9c2ab)}. */
    public static String name() {
        Properties properties = new Properties();
        try (InputStream in = Build.class.getResourceAsStream("/dev/dualctl/build.properties")) {
            if (in != null) {
                properties.load(in);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String version = properties.getProperty("version", "unknown");
        String commit = properties.getProperty("commit", "");
        return commit.isEmpty() || commit.startsWith("$") ? version : version + " (" + commit + ")";
    }
}
