package dev.dualctl.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Launched;
import dev.dualctl.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** What the build has left in {@code target}, and a shell to use it from. */
final class Built {
    static final String VERSION = System.getProperty("project.version");

    private Built() {}

    /** The library's jar is {@code file(".jar")}. */
    static Path file(String ending) {
        Path file = Path.of("target", "dualctl-" + VERSION + ending).toAbsolutePath();
        Outside.require(Files.exists(file), file + " is missing; -Dquick leaves it out");
        return file;
    }

    /** Returns the folder that the archive holds. */
    static Path unpackArchive(Path into) {
        run(into, "tar xzf \"$1\"", file(".tar.gz"));
        return into.resolve("dualctl-" + VERSION);
    }

    /** The fenced blocks of the README that are in a language. */
    static List<String> readme(String language) throws IOException {
        return Pattern.compile("(?ms)^```" + language + "\\R(.*?)^```")
                .matcher(Files.readString(Path.of("README.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    /** A bash script, in a folder that is also on the PATH, with this JVM's Java. */
    static Launched start(Path folder, String script, Object... arguments) {
        String prologue = "set -eo pipefail; cd \"$0\"; PATH=$PWD:$JAVA_HOME/bin:$PATH\n";
        List<Object> command = new ArrayList<>(List.of(
                "env",
                "JAVA_HOME=" + System.getProperty("java.home"),
                "JAVA_OPTS=-XX:TieredStopAtLevel=1",
                Outside.tool("bash"),
                "-c",
                prologue + script,
                folder));
        command.addAll(List.of(arguments));
        return Launched.program(command.toArray());
    }

    /** The same to its end, which must be a success. */
    static Cli run(Path folder, String script, Object... arguments) {
        try (Launched shell = start(folder, script, arguments)) {
            Cli result = shell.finish();
            assertThat(result.status())
                    .as("%s%n%s%s", script, result.out(), result.err())
                    .isZero();
            return result;
        }
    }
}
