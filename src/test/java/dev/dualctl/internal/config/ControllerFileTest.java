package dev.dualctl.internal.config;

import static dev.dualctl.testing.Matrices.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ControllerFileTest {
    private static final String MIN = "states: [a, b]\ninputs: [u]\ncost: {Q: 1, R: 1}\n";
    private static final String FED = "outputs: [a, b]\ninputs: [u, v]\ndisturbances: [d]\ncost: {Q: 1, R: 1}\n";
    private static final String FULL = """
            states: [position, velocity]     # names or a count
            inputs: [force]
            cost: {Q: 1, R: 1}
            horizon: 5000
            seed: 1
            strategy: dual
            noise: 0.09
            start: {gain: [[0.5, 1.2]], steps: 20, probe: 0.09}
            prior: {A: [[1, 1], [0, 1]], B: [[0], [0.8]], information: 5}  # θ̂₀ and Λ₀
            setpoint: [0, 0]
            limits: {input: {min: [-5], max: [5], rate: [2]}, state: {min: [-50, -50], max: [50, 50]}}
            timing: {period: 1ms}
            link: {listen: "127.0.0.1:7600", format: jsonl}
            """;

    @Test
    void readsEveryKey() {
        Settings settings = parse(FULL).settings();

        assertThat(settings.states()).containsExactly("position", "velocity");
        assertThat(settings.horizon()).hasValue(5000);
        assertThat(settings.noise()).hasValue(matrix("0.09 0; 0 0.09"));
        assertThat(settings.start()).hasValue(new Settings.Start(matrix("0.5 1.2"), 20, matrix("0.09")));
        assertThat(settings.prior().orElseThrow().system().theta()).isEqualTo(matrix("1 1 0; 0 1 0.8"));
        assertThat(settings.prior().orElseThrow().information()).isEqualTo(Matrix.diagonal(5, 5, 5));
        assertThat(settings.setpoint()).hasValue(matrix("0; 0"));
        assertThat(settings.limits().inputRate()).isEqualTo(matrix("2"));
        assertThat(settings.limits().stateMin()).isEqualTo(matrix("-50; -50"));
        assertThat(settings.realTime()).isTrue();
    }

    @Test
    void threeKeysGiveTheDefaults() {
        Cost cost = new Cost(Matrix.identity(2), Matrix.identity(1));

        assertThat(parse("{states: 2, inputs: 1, cost: {Q: 1, R: 1}}").settings())
                .isEqualTo(Settings.builder(List.of("x1", "x2"), List.of("u1"), cost)
                        .build()
                        .withHistoryFromData());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[[2, 0], [0, 3]]",
                "[2, 3]",
                "\"[2 0; 0 3]\"",
                "'[2, 0; 0, 3;]'",
                "[2 0; 0 3]",
                "[2, 0; 0, 3]",
                "[2e0, +3.]"
            })
    void aMatrixMayTakeAnyForm(String form) {
        assertThat(parse(MIN + "noise: " + form).settings().noise()).hasValue(Matrix.diagonal(2, 3));
    }

    @Test
    void asymmetryAtTheLevelOfRoundingIsRemoved() {
        Matrix noise = parse(MIN + "noise: [[1, 0.3], [0.30000000000000004, 1]]")
                .settings()
                .noise()
                .orElseThrow();

        assertThat(noise).isEqualTo(noise.transpose());
    }

    @Test
    void tolerancesGiveWeightsByBrysonsRule() {
        Cost cost = parse("{states: 2, inputs: 1, cost: {stateTolerance: [0.5, 2], inputTolerance: 10}}")
                .settings()
                .cost();

        assertThat(cost.weight()).isEqualTo(Matrix.diagonal(4, 0.25, 0.01));
    }

    @Test
    void theSafeInputDefaultsToTheNearestToZeroAndABoundMayBeOpen() {
        Limits limits = parse(MIN + "limits: {input: {min: 4, max: 20}, state: {max: [null, 3]}}")
                .settings()
                .limits();

        assertThat(limits.safeInput()).isEqualTo(matrix("4"));
        assertThat(limits.stateMax()).isEqualTo(Matrix.column(Double.POSITIVE_INFINITY, 3));
    }

    @Test
    void hintsAloneLeaveTheStartCold() {
        Settings settings = parse(FED + "prior: {sign: -1}\nstart: {move: [2, 3], input: 40}")
                .settings();

        assertThat(settings.signs()).isEqualTo(matrix("-1 -1; -1 -1; 0 0"));
        assertThat(settings.firstMove()).hasValue(matrix("2; 3"));
        assertThat(settings.initialInput()).containsExactly(40, 40);
        assertThat(settings.start()).isEmpty();
        assertThat(settings.outputPrior()).isEmpty();
        assertThat(parse(MIN + "prior: {sign: 1}").settings().prior()).isEmpty();
    }

    @Test
    void withoutHintsTheInputsStartAtSafeAndTheResolvedTextNamesNone() {
        ControllerFile file = parse(FULL.replace("rate: [2]", "safe: 3"));

        assertThat(file.settings().initialInput()).containsExactly(3);
        assertThat(file.resolved()).doesNotContain("sign", "move", "valid");
    }

    @Test
    void hintsMustFitTheInputLimits() {
        String limited = MIN + "limits: {input: {min: 0, max: 10}}\n";

        assertThatThrownBy(() -> parse(limited + "start: {input: 11}"))
                .hasMessageContaining("start.input: expected values from [0] to [10], found [11]");
        assertThatThrownBy(() -> parse(limited + "start: {move: 11}"))
                .hasMessageContaining("start.move: expected a positive size of at most the input's range, 10");
    }

    @Test
    void theValidRangeCoversADisturbanceOnlyIfItHasAnEntry() {
        assertThat(parse(FED + "valid: {min: 0}").settings().valid().min())
                .isEqualTo(Matrix.column(0, 0, Double.NEGATIVE_INFINITY));
        assertThat(parse(FED + "valid: {min: [0, 1, 2]}").settings().valid().min())
                .isEqualTo(Matrix.column(0, 1, 2));
    }

    @Test
    void anAngleHasNoValidRange() {
        assertThatThrownBy(() -> parse(MIN + "wrap: [null, 360]\nvalid: {max: 360}"))
                .hasMessageContaining("valid: expected null for b, which is an angle");
    }

    @Test
    void theSummaryWordsTheHintsAndTheValidRange() {
        ControllerFile file =
                parse(MIN + "prior: {sign: [1, -1]}\nstart: {move: 2, input: 3}\nvalid: {min: 0, max: [9, null]}");

        assertThat(ConfigSummary.of(file).get("start"))
                .endsWith("; begins with u at 3; first moves u by 2; knows that u raises a, u lowers b");
        assertThat(ConfigSummary.of(file).get("readings")).startsWith("a from 0 up to 9, b from 0;");
    }

    @Test
    void jsonIndentedWithTabsIsRead() {
        String json = "{\n\t\"states\":\t2,\n\t\"inputs\":1,\n\t\"cost\": {\n\t\t\"Q\": 1,\"R\": 1e-3\n\t}\n}";

        assertThat(parse(json).settings().cost().r()).isEqualTo(matrix("0.001"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            horizn: 5                           | horizn: unknown key; did you mean horizon?
            cost: {Q: 2, R: 2}                  | cost: given twice, first on line 3
            horizon: 2.5                        | horizon: expected a whole number of at least 1, found "2.5"
            strategy: tompson                   | did you mean thompson?
            strategy: paper                     | needs a horizon
            strategy: identify                  | a plant test needs limits
            naive: {scale: 1}                   | naive: has no effect unless the strategy is naive
            noise: 0,09                         | noise: expected a number with a decimal point
            noise: .nan                         | noise: expected a finite number
            noise: 1e999                        | noise: expected a finite number
            noise: [1, 2, 3]                    | noise: expected a 2×2 matrix, found a flat list of 3
            noise: [[1, 0], [0]]                | expected rows of one length, found 2 in row 1 and 1 in row 2
            noise: [[1, 2], [2, 1]]             | noise: expected a positive semidefinite matrix, found [1 2; 2 1]
            noise: [[1, 1], [0, 1]]             | noise: expected a symmetric matrix
            noise: []                           | noise: expected numbers
            noise: &a [*a]                      | noise: expected a finite number, found a list
            start: {probe: 0,5}                 | write decimals with a point
            start: {gain: [[1], [2]]}           | start.gain: expected a 1×2 matrix, found 2×1
            start: {gain: 1}                    | start.gain: expected a 1×2 matrix, found a number
            setpoint: [1]                       | setpoint: expected a list of 2 numbers
            prior: {A: 1}                       | prior: the key B is required
            prior: absent.yaml                  | prior: absent.yaml: no such file
            prior: {states: [b, a], A: 1, B: 0} | prior.states: expected the controller's order [a, b]
            limits: {input: {min: 1, max: 0}}   | limits.input.min: expected min below max, found min=1 max=0 for u
            limits: {input: {rate: 0}}          | limits.input.rate: expected a positive change
            limits: {input: {max: 1, safe: 2}}  | limits.input.safe: expected values from
            limits: {fallback: {input: 0}}      | limits.fallback: takes over outside limits.state
            prior: {sign: 2}                    | prior.sign: expected 1, -1, or 0 for unknown, found 2
            prior: {sign: [[1, 1]]}             | prior.sign: expected a 2×1 matrix, found 1×2
            prior: {signs: 1}                   | did you mean sign?
            prior: {sign: 1, A: 1}              | prior: the key B is required
            start: {move: 0}                    | start.move: expected a positive size, found 0 for u
            valid: {min: [0, 5], max: 1}        | valid.min: expected min below max, found min=5 max=1 for b
            history: 30                         | history: expected a whole number from 0 to 20
            forgetting: 1.5                     | forgetting: expected a number above 0 and at most 1
            limits: {input: {max: }}            | limits.input.max: has no value
            seed: [1                            | not valid YAML
            """)
    void aRefusalNamesTheFileLineKeyAndExpectation(String line, String message) {
        assertThatThrownBy(() -> parse(MIN + line))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("c.yaml:4: ")
                .hasMessageContaining(message);
    }

    @Test
    void anEscapeBeyondUnicodeIsRefused() {
        assertThatThrownBy(() -> parse("seed: \"\\UFFFFFFFF\"")).isInstanceOf(BadInputException.class);
    }

    @Test
    void deepNestingIsRefusedBeforeItFillsTheStack() {
        assertThatThrownBy(() -> parse(MIN + "noise: " + "[".repeat(100_000))).hasMessageContaining("nested deeper");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                MIN,
                FULL,
                MIN + "prior: {sign: [1, 0]}\nstart: {move: 2, input: -3}\nvalid: {max: [null, 7]}",
                MIN + "prior: {A: 1, B: [0, 1], sign: -1}\nstart: {gain: [1, 2], input: 0}",
                FED + "prior: {sign: 1}\nstart: {pid: {kp: 1}, move: 2}\nvalid: {min: [0, 1, 2]}",
                FED + "prior: {A: [0.5, 0.6], B: [1, 2], sign: [1, 0]}\nvalid: {min: 0}",
                MIN + "strategy: naive\nnaive: {scale: 0.3}\nseed: -9223372036854775807\nhistory: 2\nforgetting: 0.999",
                MIN + "strategy: identify\nidentify: {episode: 9, budget: 1e-7, excitation: white-noise}\nstart: {}",
                MIN + "limits: {state: {min: [-.inf, -0.0]}, fallback: {gain: [1, 2]}}\nstrategy: intrinsic-reward",
                MIN
                        + "prior: {continuous: {A: [[0, 1], [-3, -1]], B: [0, 1], sampleTime: 7ms}, offset: 1, information: [1, 2, 3, 4]}"
            })
    void theResolvedTextParsesToTheSameBits(String text) {
        ControllerFile file = parse(text);

        assertThat(parse(file.resolved())).isEqualTo(file);
        assertThat(ControllerFile.settingsOf(file.resolved())).isEqualTo(file.settings());
    }

    @Property(tries = 300)
    void anyNameAndNumberSurviveTheResolvedText(@ForAll @StringLength(max = 12) String name, @ForAll long bits) {
        double number = Double.isFinite(Double.longBitsToDouble(bits)) ? Double.longBitsToDouble(bits) : 0;
        Settings settings = Settings.builder(
                        List.of("<" + name + ">"), List.of("null"), new Cost(matrix("1"), matrix("1")))
                .setpoint(Matrix.column(number))
                .build();

        assertThat(ControllerFile.settingsOf(YamlText.of(SettingsFields.of(settings))))
                .isEqualTo(settings);
    }

    @Test
    void aPriorFromAFileIsWeightedAndSpeltOut(@TempDir Path folder) throws IOException {
        Path model = Files.writeString(
                folder.resolve("model.yaml"), "{A: 0.5, B: [1, 2], offset: [3, 4], information: [8, 8, 8, 4]}");
        ControllerFile file =
                ControllerFile.parse(MIN + "prior: {file: model.yaml, weight: 0.25}", folder.resolve("c.yaml"));
        Files.delete(model);

        Settings.Prior prior =
                ControllerFile.settingsOf(file.resolved()).prior().orElseThrow();

        assertThat(prior.information()).isEqualTo(Matrix.diagonal(2, 2, 2, 1));
        assertThat(prior.offset()).hasValue(matrix("3; 4"));
        assertThat(file.settings().strategy()).isEqualTo(new Strategy.Dual());
    }

    private static ControllerFile parse(String text) {
        return ControllerFile.parse(text, Path.of("c.yaml"));
    }
}
