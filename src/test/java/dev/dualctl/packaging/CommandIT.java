package dev.dualctl.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways to get the command, each used from outside the checkout. */
class CommandIT {
    @TempDir
    Path folder;

    @Test
    void theJarRunsItsDemoFromAnyFolderAndNamesItsReportLast() {
        Cli demo = Built.run(
                folder,
                "cp \"$1\" . && java $JAVA_OPTS -jar dualctl.jar demo",
                Path.of("target/dualctl.jar").toAbsolutePath());

        assertThat(demo.out()).contains("bit for bit").endsWith("runs/demo-1/report.html\n");
        assertThat(demo.err()).doesNotContain("SLF4J");
        assertThat(folder.resolve("runs/demo-1/report.html")).content().contains("uPlot", "Paired regret");
    }

    @Test
    void theArchivesLauncherWorksThroughALinkWithItsVersionAndCompletion() throws IOException {
        Path home = Built.unpackArchive(Files.createDirectory(folder.resolve("a b")));
        Files.createSymbolicLink(folder.resolve("dualctl"), folder.relativize(home.resolve("dualctl")));

        assertThat(Built.run(folder, "dualctl --version").out())
                .startsWith("dualctl " + Built.VERSION)
                .doesNotContain("$");
        Cli completed = Built.run(folder, """
                set +e; source <(dualctl completion)
                offer() { COMP_LINE=$*; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _complete_dualctl; echo "${COMPREPLY[@]}"; }
                offer dualctl rep
                offer dualctl run --we
                """);
        assertThat(completed.out().lines().map(String::strip)).containsExactly("replay report", "--web --web-allow");
        assertThat(home.resolve("LICENSE")).content().contains("Apache License");
        assertThat(home.resolve("THIRD-PARTY.txt"))
                .content()
                .contains("chronicle-queue", "uplot")
                .doesNotContain("junit");
        assertThat(home.resolve("licenses/commons-math3/META-INF/NOTICE.txt")).exists();
        assertThat(home.resolve("docs/install.md")).exists();
    }

    /** A clone holds what is committed, and not what has been edited since. */
    @Test
    void aFreshCloneBuildsOnceForTwoCommandsAndRunsTheDemo() {
        Outside.require(Files.exists(Path.of(".git")), "this is no git checkout");
        Outside.tool("mvn");
        Built.run(
                folder,
                "git clone -q \"$1\" clone",
                Path.of("").toAbsolutePath().toUri());

        Cli demo = Built.run(folder, """
                if command -v flock >/dev/null; then clone/dualctl --version >/dev/null & fi
                clone/dualctl demo --json
                wait ${!:-}
                """);

        assertDemo(demo);
        assertThat(demo.err()).containsOnlyOnce("dualctl: building").doesNotContain("[WARNING]");
    }

    private void assertDemo(Cli demo) {
        JsonNode result = demo.json();
        assertThat(result.get("identical").asBoolean()).isTrue();
        assertThat(result.get("steps").asInt()).isEqualTo(5000);
        assertThat(folder.resolve(result.get("report").asText())).isNotEmptyFile();
    }
}
