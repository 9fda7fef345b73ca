package dev.dualctl.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryIT {
    @TempDir
    Path project;

    /** JUnit would warn of each link that leads out of its folder. */
    @AfterEach
    void unlink() throws IOException {
        try (Stream<Path> files = Files.walk(project, 2)) {
            for (Path link : files.filter(Files::isSymbolicLink).toList()) {
                Files.delete(link);
            }
        }
    }

    @Test
    void theLibraryBundlesNothingAndDocumentsOnlyWhatItOffers() throws IOException {
        assertThat(entries(".jar")).allMatch(name -> name.matches("(dev|META-INF)/.*"));
        assertThat(entries("-sources.jar")).contains("dev/dualctl/AdaptiveController.java");
        assertThat(entries("-javadoc.jar"))
                .contains("dev/dualctl/AdaptiveController.html")
                .noneMatch(name -> name.contains("internal"));
    }

    @Test
    void aProjectThatDependsOnItPassesItsTestsRunsTheReadmesExampleAndGetsNoLoggingBackend() throws IOException {
        Outside.tool("mvn");
        install(project.resolve("repository"));
        Built.run(
                project,
                "cp -R \"$1\"/. .",
                Path.of("src/test/resources/consumer").toAbsolutePath());
        Built.run(project, "cp -R \"$1\" .", Path.of("config").toAbsolutePath());
        String main = writeExample(Files.createDirectories(project.resolve("src/main/java")));

        Built.run(
                project,
                "mvn -B -q -Dmaven.repo.local=repository -Ddualctl.version=$1 -Dmain=$2 compiler:compile compiler:testCompile surefire:test jar:jar",
                Built.VERSION,
                main);

        assertThat(Built.run(project, "java -jar target/consumer-1.jar").out())
                .isNotBlank()
                .doesNotContain("NaN");
        try (JarFile jar = new JarFile(project.resolve("target/consumer-1.jar").toFile())) {
            List<String> libraries = List.of(
                    jar.getManifest().getMainAttributes().getValue("Class-Path").split(" ", -1));
            assertThat(libraries)
                    .filteredOn(path -> path.matches(".*(slf4j|logback|log4j).*"))
                    .singleElement()
                    .asString()
                    .contains("slf4j-api");
            assertThat(libraries).noneMatch(path -> path.contains("analytics"));
            assertThat(libraries.stream()
                            .filter(path -> path.contains("/io/netty/"))
                            .map(path -> Path.of(path).getParent().getFileName())
                            .distinct())
                    .as("versions of Netty")
                    .hasSize(1);
        }
    }

    /** A repository of its own, so that the user's gets no build of ours. For all else it links to the user's. */
    private static void install(Path repository) throws IOException {
        Path installed = Files.createDirectories(repository.resolve("dev/dualctl/dualctl/" + Built.VERSION));
        Files.copy(Built.file(".jar"), installed.resolve("dualctl-" + Built.VERSION + ".jar"));
        Files.copy(Path.of("pom.xml"), installed.resolve("dualctl-" + Built.VERSION + ".pom"));
        try (Stream<Path> groups = Files.list(Path.of(System.getProperty("localRepository")))) {
            for (Path group : groups.filter(path -> !path.endsWith("dev")).toList()) {
                Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
            }
        }
    }

    /** Returns the name of its class. */
    private static String writeExample(Path sources) throws IOException {
        List<String> blocks = Built.readme("java");
        assertThat(blocks).hasSize(1);
        Matcher name = Pattern.compile("class (\\w+)").matcher(blocks.get(0));
        assertThat(name.find()).as("the example is a whole class").isTrue();
        Files.writeString(sources.resolve(name.group(1) + ".java"), blocks.get(0));
        return name.group(1);
    }

    private static List<String> entries(String ending) throws IOException {
        try (JarFile jar = new JarFile(Built.file(ending).toFile())) {
            return jar.stream().map(ZipEntry::getName).toList();
        }
    }
}
