package dev.dualctl.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InitAndCheckTest {
    @TempDir
    Path folder;

    @Test
    void theStartingFileIsValidAsItIsAndWithEveryKeyUncommented() throws IOException {
        Path file = folder.resolve("rig.yaml");
        Cli.run("init", file, "--states", "3", "--inputs", "valve: a,${b}", "--json")
                .json();
        Settings plain = ControllerFile.read(file).settings();
        Files.writeString(folder.resolve("model.yaml"), "{A: 0.5, B: '[1 0; 0 1; 1 1]'}");
        Files.writeString(file, Files.readString(file).replaceAll("(?m)^#(\\w|  )", "$1"));
        Settings full = ControllerFile.read(file).settings();

        assertThat(plain.states()).containsExactly("x1", "x2", "x3");
        assertThat(plain.inputs()).containsExactly("valve: a", "${b}");
        assertThat(plain.limits().fallback()).isEmpty();
        assertThat(full.limits().fallback()).isPresent();
        assertThat(full.prior()).isPresent();
        assertThat(full.realTime()).isTrue();
    }

    @Test
    void aPriorGivesTheNamesAndIsFoundFromTheNewFilesFolder() {
        Path file = folder.resolve("deep/rig.yaml");
        Cli.run("init", file, "--prior", "config/heater-model.yaml", "--json").json();

        assertThat(ControllerFile.read(file).settings().states()).containsExactly("T1 (degC)", "T2 (degC)");
    }

    @Test
    void initPrintsWhenGivenNoFileAndNeverReplacesOne() throws IOException {
        Path file =
                Files.writeString(folder.resolve("rig.yaml"), Cli.run("init").out() + "seed: 7\n");

        Cli.run("init", file).assertRefused("rig.yaml: exists");
        assertThat(ControllerFile.read(file).settings().seed()).isEqualTo(7);
    }

    @Test
    void someoneWithSensorsIsLedToOutputsAndToldHowToSample() throws IOException {
        Cli states = Cli.run("init", "--states", "level", "--inputs", "pump");
        assertThat(states.err()).contains("--outputs");
        assertThat(states.out()).contains("10 to 40 samples");
        assertThat(check("seed: 1").out()).contains("write outputs in place of states", "10 to 40 samples");

        Path model = Files.writeString(
                folder.resolve("model.yaml"),
                "{outputs: [y], inputs: [u], disturbances: [feed], loads: 1, A: 0.5, B: [[1, 2]], C: 1}");
        Cli outputs = Cli.run("init", "--prior", model);
        assertThat(outputs.err()).isEmpty();
        Settings full = ControllerFile.parse(outputs.out().replaceAll("(?m)^#(\\w|  )", "$1"), model)
                .settings();
        assertThat(full.disturbanceNames()).containsExactly("feed");
        assertThat(full.pid()).isPresent();
    }

    @Test
    void checkSaysWhatWillHappen() {
        Cli result = Cli.run("check", "config/heater-board.yaml");

        assertThat(result.status()).isZero();
        assertThat(result.err()).isEmpty();
        assertThat(result.out())
                .contains(
                        "listens on 127.0.0.1:7600",
                        "holds T1 at 50, T2 at 40",
                        "Q2 from 0 up to 100",
                        "the inputs go to [0 0]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            seed: 1                                                             | leaves u1 unbounded
            seed: 1                                                             | the first steps have no feedback
            horizon: 9, start: {steps: 9}                                       | nothing is ever designed
            prior: {A: 2, B: 0}                                                 | not stabilisable
            prior: {A: 1.5, B: 1}, start: {gain: -1}                            | start.gain lets the state grow by a factor of 2.5
            prior: {A: 2, B: 1}, limits: {state: {max: 1}, fallback: {input: 0}} | limits.fallback lets the state grow
            prior: {A: 0.5, B: 1}, setpoint: 9, limits: {input: {max: 2}}       | the nearest steady state is [4]
            """)
    void checkWarnsOfWhatIsValidButUnwise(String keys, String warning) throws IOException {
        assertThat(check(keys).json().get("warnings").toString()).contains(warning);
    }

    @Test
    void checkRefusesAWrongFile() throws IOException {
        check("horizont: 5").assertRefused("rig.yaml:1", "did you mean horizon?");
    }

    private Cli check(String keys) throws IOException {
        String text = "{states: 1, inputs: 1, cost: {Q: 1, R: 1}, " + keys + "}";
        return Cli.run("check", Files.writeString(folder.resolve("rig.yaml"), text), "--json");
    }

    @Test
    void aNonlinearPlantIsRefusedAsAPrior() {
        Path file = folder.resolve("rig.yaml");
        Cli.run("init", file, "--prior", Path.of("simulators/servo.yaml").toAbsolutePath());

        Cli.run("check", file).assertRefused("a prior must be a linear model", "dualctl fit");
    }
}
