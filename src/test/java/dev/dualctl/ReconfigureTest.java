package dev.dualctl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import dev.dualctl.testing.Cli;
import dev.dualctl.testing.CoupledLags;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;

/** Other settings for a run that goes on, or that is resumed. */
class ReconfigureTest {
    private static final String COST = "cost: {Q: 100, R: 1}";
    private static final String LIMITS = "limits: {input: {min: -4, max: 4}}";

    @TempDir
    Path log;

    private CoupledLags plant;
    private String signals;
    private final List<Event> events = new CopyOnWriteArrayList<>();

    @ParameterizedTest
    @ValueSource(strings = {"states", "outputs"})
    void aSofterTuningKeepsTheModelAndMovesNothing(String measured) {
        ControlRun run =
                changingAt400(measured, 1, "cost: {Q: 100, R: 25}", LIMITS, "setpoint: 1", "forgetting: 0.999");
        assertThat(plant.since(400, 0)).allSatisfy(y -> assertThat(y).isCloseTo(1, within(0.03)));
        assertThat(swing(plant.since(400, 1)))
                .isLessThan(swing(plant.since(300, 1).subList(0, 100)) / 1.5);
        assertThat(run.snapshot().orElseThrow().model().orElseThrow().samples()).isGreaterThan(380);
        assertThat(told("settings-changed"))
                .singleElement()
                .asString()
                .contains("cost.R from 1 to 25", "forgetting from 1 to 0.999");
        assertThat(events)
                .noneMatch(event ->
                        event.step() >= 400 && (event instanceof Event.Alarm || event instanceof Event.Reverted));
    }

    @ParameterizedTest
    @ValueSource(strings = {"states", "outputs"})
    void aThousandTimesDearerCostConvictsNoLaw(String measured) {
        changingAt400(measured, 1, "cost: {Q: 100000, R: 1000}", LIMITS, "setpoint: 1");
        assertThat(plant.since(400, 0)).allSatisfy(y -> assertThat(y).isCloseTo(1, within(0.04)));
        assertThat(events)
                .noneMatch(event ->
                        event.step() >= 400 && (event instanceof Event.Alarm || event instanceof Event.Reverted));
    }

    @ParameterizedTest
    @CsvSource({"states, 1", "outputs, 1", "outputs, 2"})
    void aLowerLimitHoldsFromTheNextStepAndAnotherSafeInputMovesNothing(String measured, int size) {
        changingAt400(measured, size, COST, "limits: {input: {min: -4, max: 0.5, safe: -1}}", "setpoint: 1");
        assertThat(plant.since(400, size)).allMatch(u -> u <= 0.5);
        // A law on states makes for the nearest steady state as it would for a setpoint.
        assertThat(plant.since(measured.equals("states") ? 405 : 400, size)).allMatch(u -> u > 0.3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"states", "outputs"})
    void aNewSetpointAndANewLimitOnTheOutputAreKept(String measured) {
        String limit = measured.equals("states") ? "state: {max: 2.1}" : "output: {max: 2.1}";
        changingAt400(measured, 1, COST, "limits: {input: {min: -4, max: 4}, " + limit + "}", "setpoint: 2");
        assertThat(plant.since(400, 0)).allMatch(y -> y < 2.1);
        assertThat(plant.since(500, 0)).allSatisfy(y -> assertThat(y).isCloseTo(2, within(0.05)));
    }

    @Test
    void anInputOutsideItsNewRangeComesBackAtItsRate() {
        changingAt400("outputs", 1, COST, "limits: {input: {min: -4, max: 0, rate: 0.1}}", "setpoint: 1");
        List<Double> inputs = plant.since(399, 1);
        assertThat(IntStream.range(1, 8))
                .allSatisfy(i -> assertThat(inputs.get(i - 1) - inputs.get(i)).isCloseTo(0.1, within(1e-9)));
        assertThat(inputs.subList(15, inputs.size())).allMatch(u -> u <= 0);
    }

    @Test
    void aResumptionWithOtherSettingsGivesTheSameBitsAsAChangeOnTheWay() {
        String[] next = {"cost: {Q: 100, R: 9}", LIMITS, "setpoint: 1.5"};
        changingAt400("outputs", 2, next);
        List<Double> changed = plant.since(0, 2);
        plant = new CoupledLags(2, 2);
        Path other = log.resolve("resumed");
        plant.run(controller(COST, LIMITS, "setpoint: 1").resumingFrom(other), 400);
        plant.run(controller(next).resumingFrom(other), 100);
        plant.run(controller(next).resumingFrom(other), 100);
        assertThat(plant.since(0, 2)).isEqualTo(changed);
        assertThat(RunLog.read(other)
                        .ofType(Event.Info.class)
                        .map(Event.Info::kind)
                        .toIterable())
                .containsOnlyOnce("settings-changed");
    }

    @ParameterizedTest
    @CsvSource({"'', 0.5", "', rate: 0.1', 0.9"})
    void afterAResumptionWithALowerLimitEvenARefusedFrameOrAnAppliedInputKeepsToIt(String rate, double first) {
        signals = "outputs: 1, inputs: 1";
        plant = new CoupledLags(1, 2);
        plant.run(controller("cost: {Q: 1, R: 1}", LIMITS, "setpoint: 1").resumingFrom(log), 300);
        double last = plant.since(299, 1).get(0);
        Measurement next = rate.isEmpty()
                ? Measurement.of(300, Double.NaN)
                : Measurement.of(0, 1).withApplied(last);
        Command answer = Flux.just(next)
                .transform(controller(
                                "cost: {Q: 1, R: 1}", "limits: {input: {min: -4, max: 0.5" + rate + "}}", "setpoint: 1")
                        .resumingFrom(log))
                .blockLast();
        assertThat(answer.input()[0]).isCloseTo(first, within(0.02));
        assertThat(Cli.run("replay", log, "--json").json().get("identical").asBoolean())
                .isTrue();
    }

    @Test
    void aHorizonCanBeRaisedAfterItWasReached() {
        signals = "outputs: 1, inputs: 1";
        plant = new CoupledLags(1, 2);
        plant.run(controller(COST, "horizon: 50").resumingFrom(log), 100);
        plant.run(controller(COST, "horizon: 80").resumingFrom(log), 100);
        assertThat(plant.rows).hasSize(80);
    }

    @Test
    void aHorizonThatHasPassedRaisesAnAlarmAndChangesNothing() {
        changingAt400("outputs", 1, COST, LIMITS, "setpoint: 2", "horizon: 300");
        assertThat(events)
                .anyMatch(event ->
                        event instanceof Event.Alarm alarm && alarm.kind().equals("settings-refused"));
        assertThat(plant.since(400, 0))
                .hasSize(200)
                .allSatisfy(y -> assertThat(y).isCloseTo(1, within(0.04)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {outputs: 1, inputs: 1, cost: {Q: 1, R: 1}}                  | states
            {states: [other], inputs: 1, cost: {Q: 1, R: 1}}             | states
            {states: 1, inputs: 1, cost: {Q: 1, R: 1}, seed: 2}          | seed
            {states: 1, inputs: 1, cost: {Q: 1, R: 1, moveTolerance: 1}} | moveTolerance
            """)
    void otherSignalsOrAnotherKindOfPlantAreRefusedWithTheWayForward(String other, String key) {
        ControlRun run = AdaptiveController.fromYaml("{states: 1, inputs: 1, cost: {Q: 1, R: 1}}")
                .newRun();
        AdaptiveController next = AdaptiveController.fromYaml(other);
        assertThatIllegalStateException().isThrownBy(() -> run.reconfigure(next));
        Disposable running = Flux.<Measurement>never().transform(run).subscribe();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> run.reconfigure(next))
                .withMessageContainingAll(key, "begin a new log");
        running.dispose();
        assertThatIllegalStateException().isThrownBy(() -> run.reconfigure(next));
    }

    /** The start's probe and a prior's information follow the cost by default, and are not what the user changed. */
    @ParameterizedTest
    @ValueSource(strings = {"start: {gain: 0.5}", "prior: {A: 0.9, B: 0.1, error: 0.3}"})
    void theDefaultsOfTheStartDoNotStandInTheWay(String start) {
        signals = "states: 1, inputs: 1";
        plant = new CoupledLags(1, 0);
        plant.run(controller(COST, start).resumingFrom(log), 50);
        plant.run(controller("cost: {Q: 7, R: 3}", start).resumingFrom(log), 25);
        plant.run(controller("cost: {Q: 7, R: 3}", start).resumingFrom(log), 25);
        assertThat(Cli.run("replay", log, "--redesign", "--json")
                        .json()
                        .get("redesignedSteps")
                        .asInt())
                .isEqualTo(100);
    }

    /** Runs 600 steps, and checks that the log gives them again. */
    private ControlRun changingAt400(String measured, int size, String... keys) {
        signals = "%s: %d, inputs: %d".formatted(measured, size, size);
        plant = new CoupledLags(size, measured.equals("states") ? 0 : 2);
        Path changed = log.resolve("changed");
        ControlRun run =
                controller(COST, LIMITS, "setpoint: 1").loggingTo(changed).newRun();
        CompletableFuture<?> heard = run.events().doOnNext(events::add).then().toFuture();
        plant.run(
                measurements -> measurements.transform(run).doOnNext(command -> {
                    if (command.t() == 399) {
                        run.reconfigure(controller(keys));
                    }
                }),
                600);
        heard.join();
        assertThat(Cli.run("replay", changed, "--redesign", "--json")
                        .json()
                        .get("redesignedSteps")
                        .asInt())
                .isEqualTo(600);
        return run;
    }

    private AdaptiveController controller(String... keys) {
        return AdaptiveController.fromYaml("{" + signals + ", " + String.join(", ", keys) + "}");
    }

    private List<String> told(String kind) {
        return events.stream()
                .flatMap(
                        event -> event instanceof Event.Info info && info.kind().equals(kind)
                                ? Stream.of(info.message())
                                : Stream.empty())
                .toList();
    }

    private static double swing(List<Double> values) {
        return Collections.max(values) - Collections.min(values);
    }
}
