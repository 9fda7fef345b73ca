package dev.dualctl.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** What tests need from outside the project. Where it is missing they skip with a reason, or fail if CI is set. */
public final class Outside {
    private Outside() {}

    /** A file in the folder of shared material beside the project. */
    public static Path shared(String name) {
        Path path = Path.of("..", "shared", name).toAbsolutePath().normalize();
        require(Files.exists(path), path + " is missing");
        return path;
    }

    /** A file of reference values, such as {@code design-cases}. */
    public static JsonNode reference(String name) {
        try {
            return new ObjectMapper()
                    .readTree(shared("reference/" + name + ".json").toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A program on the PATH. */
    public static Path tool(String name) {
        Optional<Path> found = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), name + " is not on the PATH");
        return found.orElseThrow();
    }

    /** The library that gives a process a clock of its own. */
    public static Path libfaketime() {
        try (Stream<Path> found = Files.find(
                Path.of("/usr/lib"), 3, (path, attributes) -> path.endsWith("faketime/libfaketimeMT.so.1"))) {
            Optional<Path> library = found.findFirst();
            require(library.isPresent(), "libfaketime is missing");
            return library.orElseThrow();
        } catch (IOException | UncheckedIOException e) {
            require(false, "libfaketime cannot be looked for: " + e.getMessage());
            throw new AssertionError(e);
        }
    }

    public static void require(boolean present, String reason) {
        if (!present) {
            if (System.getenv("CI") != null) {
                fail(reason);
            }
            abort(reason);
        }
    }
}
