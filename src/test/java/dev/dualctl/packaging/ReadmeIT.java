package dev.dualctl.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.testing.Cli;
import dev.dualctl.testing.Launched;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Types the README's commands, in order, in an unpacked archive. Only two things differ from what a reader does: the
 * ports are free ones, and a study runs two seeds.
 */
class ReadmeIT {
    private static final String PORT = "7600";

    /** These make the checkout and the build that this test is part of. */
    private static final String BUILDING = "(git|cd|mvn|\\.ci/run)\\b.*";

    @Test
    void everyCommandSucceeds(@TempDir Path folder) throws IOException {
        Path home = Built.unpackArchive(folder);
        String port = freePort();
        Built.run(home, "sed -i.old s/$1/$2/ config/*.yaml simulators/plant.*", PORT, port);
        List<String> commands = Built.readme("sh").stream()
                .flatMap(block -> block.replace("\\\n", " ").lines())
                .map(line -> line.replaceFirst("(^|\\s)#.*", "").strip().replaceFirst("\\s*&$", ""))
                .filter(line -> !line.isEmpty() && !line.matches(BUILDING))
                .map(line -> line.replace(PORT, port).replaceFirst("--web \\d+", "--web 0"))
                .map(line -> line.replaceFirst("dualctl study (?!.*--seeds)", "$0--seeds 2 "))
                .toList();
        assertThat(commands).contains("./dualctl demo");

        for (Iterator<String> next = commands.iterator(); next.hasNext(); ) {
            String command = next.next();
            if (command.contains("dualctl run ")) {
                control(home, command, next.next());
            } else {
                Built.run(home, command);
            }
        }
    }

    /** A run waits for the command after it, which is its plant. */
    private static void control(Path home, String controller, String plant) {
        try (Launched run = Built.start(home, "exec " + controller)) {
            run.port();
            Built.run(home, plant);
            Cli result = run.finish();
            assertThat(result.status()).as("%s%n%s", controller, result.err()).isZero();
        }
    }

    private static String freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return Integer.toString(socket.getLocalPort());
        }
    }
}
