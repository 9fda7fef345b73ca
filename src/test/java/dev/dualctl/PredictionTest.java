package dev.dualctl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.testing.Cli;
import dev.dualctl.testing.CoupledLags;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a snapshot says that the controller is about to do, and one signal at a time through the library and its log. */
class PredictionTest {
    private static final double NONE = Double.POSITIVE_INFINITY;

    @TempDir
    Path log;

    private static ControllerBuilder two(boolean outputs) {
        ControllerBuilder builder = outputs
                ? AdaptiveController.builder().outputs("y", "z").outputTolerance(0.1, 0.1)
                : AdaptiveController.builder().states("y", "z").stateTolerance(0.1, 0.1);
        return builder.inputs("u", "v").inputTolerance(1, 1).inputLimits(new double[] {-4, -4}, new double[] {2, 4});
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void thePathThatIsPredictedAtASetpointBeyondReachIsTheOneThatThePlantTakes(boolean outputs) {
        ControlRun run = two(outputs).build().newRun();
        CoupledLags plant = new CoupledLags(2, outputs ? 3 : 0);
        List<Prediction> predictions = new ArrayList<>();
        plant.measurements(700)
                .map(now -> now.t() < 600
                        ? now.withSetpoint((double) (now.t() / 100 % 2), (double) (now.t() / 150 % 2))
                        : now.withSetpoint(3, 0))
                .transform(run)
                .doOnNext(plant::apply)
                .filter(command -> command.t() == 602)
                .doOnNext(command -> predictions.add(
                        run.snapshot().orElseThrow().prediction().orElseThrow()))
                .blockLast();

        Prediction prediction = predictions.get(0);
        assertThat(prediction.step()).isEqualTo(602);
        assertThat(prediction.signals()).containsExactly("y", "z", "u", "v");
        assertThat(prediction.bindingLimits()).isEqualTo(Map.of("u", "max"));
        assertThat(prediction.target()).containsExactly(plant.rows.get(699), within(0.15));
        for (int ahead = 0; ahead < 97; ahead++) {
            for (int signal = 0; signal < 2; signal++) {
                assertThat(prediction.paths()[signal][ahead])
                        .as("%d steps ahead", ahead)
                        .isCloseTo(plant.rows.get(602 + ahead)[signal], within(0.1));
            }
        }
        assertThat(prediction.paths()[2][0]).isEqualTo(plant.rows.get(602)[2]);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLogWithMissingReadingsAndSingleModesReplaysResumesAndIsReadByEveryCommand(boolean outputs) {
        AdaptiveController controller = two(outputs)
                .maxMissing(30, 0)
                .preferredInput(NONE, 0)
                .setpoint(1, 1)
                .build();
        CoupledLags plant = new CoupledLags(2, 0);
        List<Command> commands = new ArrayList<>();
        plant.measurements(500)
                .map(now -> partial(now, plant))
                .transform(controller.loggingTo(log))
                .doOnNext(plant::apply)
                .doOnNext(commands::add)
                .blockLast();
        plant.run(controller.resumingFrom(log), 100);

        assertThat(commands).allMatch(command -> command.error().isEmpty());
        assertThat(plant.since(420, 0)).allSatisfy(y -> assertThat(y).isCloseTo(1, within(0.1)));
        assertThat(Cli.run("replay", log, "--json").json().get("identical").asBoolean())
                .isTrue();
        assertThat(Cli.run("export", log).out()).contains("manual,u.manual,v.manual", ",0,0,1\n");
        for (String[] command : new String[][] {
            {"regret", "--json"}, {"fit", "--json"}, {"report", "--output=" + log.resolve("page.html")}
        }) {
            Cli result = Cli.run(command[0], log, command[1]);
            assertThat(result.status()).as(result.err()).isZero();
            assertThat(result.out()).doesNotContain("NaN");
        }
    }

    private static Measurement partial(Measurement now, CoupledLags plant) {
        int t = (int) now.t();
        if (t / 20 == 10) {
            return Measurement.of(t, Double.NaN, now.state()[1]);
        }
        if (t / 50 == 5) {
            return now.withManualInputs(new boolean[] {false, true}, Arrays.copyOfRange(plant.rows.get(t - 1), 2, 4));
        }
        return now.withSetpoint(t / 50 == 2 ? 0 : 1, t / 50 == 7 ? Double.NaN : 1);
    }
}
