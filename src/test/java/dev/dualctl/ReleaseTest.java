package dev.dualctl;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a release offered stays. Its files and the list are frozen copies, so this needs no history. */
class ReleaseTest {
    private static final Path RELEASE_1 = Path.of("src/test/resources/release-1");

    /** Prometheus allows a quantile label only on a summary. The series have kept their names and labels. */
    private static final Map<String, String> CORRECTED =
            Map.of("route /metrics dualctl_latency_seconds gauge", "route /metrics dualctl_latency_seconds summary");

    @Test
    void allThatRelease1OfferedIsStillOffered(@TempDir Path scratch) throws Exception {
        List<String> promised = Files.readAllLines(RELEASE_1.resolve("offered.txt"));
        Set<String> offered = Offering.of(RELEASE_1, scratch);

        assertThat(promised).isNotEmpty();
        assertThat(promised.stream()
                        .map(fact -> CORRECTED.getOrDefault(fact, fact))
                        .filter(fact -> !offered.contains(fact)))
                .as("no longer offered")
                .isEmpty();
    }
}
