package dev.dualctl;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a release offered stays. Its files and the list are frozen copies, so this needs no history. */
class ReleaseTest {
    /** Prometheus allows a quantile label only on a summary. The series have kept their names and labels. */
    private static final Map<String, String> CORRECTED =
            Map.of("route /metrics dualctl_latency_seconds gauge", "route /metrics dualctl_latency_seconds summary");

    @ParameterizedTest
    @Timeout(300)
    @ValueSource(ints = {1, 2})
    void allThatAReleaseOfferedIsStillOffered(int release, @TempDir Path scratch) throws Exception {
        Path files = Path.of("src/test/resources/release-" + release);
        List<String> promised = Files.readAllLines(files.resolve("offered.txt"));
        Set<String> offered = Offering.of(release, files, scratch);

        assertThat(promised).isNotEmpty();
        assertThat(promised.stream()
                        .map(fact -> CORRECTED.getOrDefault(fact, fact))
                        .filter(fact -> !offered.contains(fact)))
                .as("no longer offered")
                .isEmpty();
    }
}
