package dev.dualctl.internal.strategy.limits;

import dev.dualctl.internal.actuate.Constraints;
import dev.dualctl.internal.actuate.ControlLaw;
import dev.dualctl.internal.actuate.Foresight;
import dev.dualctl.internal.actuate.IncrementalLaw;
import dev.dualctl.internal.actuate.TargetProblem;
import dev.dualctl.internal.estimate.Estimate;
import dev.dualctl.internal.estimate.arx.ArxEstimate;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.linalg.Symmetric;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Makes the {@link Constraints} of a law, for predictive control about that law. The correction has two parts. One is added
 * to the inputs, is linear between some knots, and costs Σ cᵀΨ c, which is just what it adds to the regulator's cost. The other
 * is added for good, and keeps the plan within the limits after the last knot.
 */
public final class ConstraintPlanner {
    /** A plan looks far ahead and keeps margins for the noise, so a model from fewer samples does better clipped. */
    public static final int MIN_SAMPLES = 64;

    /** The steps ahead at which the correction of the inputs is free. It is zero from the last on. */
    private static final int[] KNOTS = {0, 1, 2, 4, 8, 16, 32, 64, 128};

    /** The steps at which a limit is checked, counted from the first that an input can change. */
    private static final int[] CHECKS = {0, 1, 2, 3, 4, 6, 8, 11, 15, 20, 27, 36, 48, 64, 86, 115, 155};

    /** A state that no input has reached after so many steps is beyond control. */
    private static final int MAX_DEAD_TIME = 256;

    /** The lasting part is charged for this many steps. */
    private static final double LASTING_STEPS = 256;

    /** The share of a violation that a plan leaves, where it is easiest to remove. Inputs come before states. */
    private static final double STATE_SOFTNESS = 1e-3;

    private static final double INPUT_SOFTNESS = 1e-6;

    /** A state is kept this many standard deviations inside its limits, which leaves 0.5 % of the readings outside. */
    private static final double MARGIN = 2.6;

    /** One reading outside trips a fallback, so then that should happen only once in some 300,000 steps. */
    private static final double MARGIN_WITH_FALLBACK = 4.5;

    /** A plan keeps only this share of the setpoint's margin, so that the noise about that setpoint seldom calls for a correction. */
    private static final double PLAN_SHARE = 0.8;

    /** A margin grows to at most this many times that of the first step. More would rest on a model's least certain modes. */
    private static final double MAX_SCATTER = 6;

    /** F, the effect of the correction before it is scaled to its cost, P, the bounds, and its row in a {@link Constraints.Derivation}. */
    private record Row(Matrix free, Matrix correction, Matrix impulse, double min, double max, Matrix place) {
        Row minus(Row other, double bound) {
            return new Row(
                    free.minus(other.free),
                    correction.minus(other.correction),
                    impulse.minus(other.impulse),
                    -bound,
                    bound,
                    place.plus(Matrix.column(0, 0, 1).transpose()));
        }
    }

    private final LoopModel loop;

    /** The loop whose noise sets the margins. */
    private final LoopModel noisy;

    private final Settings settings;
    private final Limits limits;
    private final int inputs;
    private final double margin;

    /** Takes x to the correction. */
    private final Matrix scaling;

    private final List<Row> rows = new ArrayList<>();
    private final List<Double> softness = new ArrayList<>();

    /** @param doubt the variance that the model's errors add to a prediction, as a share of the noise's */
    private ConstraintPlanner(LoopModel loop, LoopModel noisy, Settings settings, Matrix inputPrice, double doubt) {
        this.loop = loop;
        this.noisy = noisy;
        this.settings = settings;
        limits = settings.limits();
        inputs = settings.inputCount();
        margin = margin(limits) * Math.sqrt(1 + doubt);
        scaling = Symmetric.inverseRoot(price(inputPrice));
    }

    /**
     * The cost of a correction, as a weight on it. Its two parts can cancel, so a plant is not rushed to a steady state that is only second best.
     */
    private Matrix price(Matrix inputPrice) {
        int lasting = KNOTS.length - 1;
        Matrix overSteps = Matrix.of(
                KNOTS.length,
                KNOTS.length,
                (a, b) -> Math.max(a, b) < lasting ? overlap(a, b) : a == b ? LASTING_STEPS : area(Math.min(a, b)));
        return Matrix.of(
                KNOTS.length * inputs,
                KNOTS.length * inputs,
                (a, b) -> overSteps.get(a / inputs, b / inputs) * inputPrice.get(a % inputs, b % inputs));
    }

    /** How many standard deviations of its noise a signal is kept inside these limits. */
    public static double margin(Limits limits) {
        return limits.fallback().isPresent() ? MARGIN_WITH_FALLBACK : MARGIN;
    }

    /** Whether these settings have any limit to plan for, or any steady state to choose. */
    public static boolean isNeeded(Settings settings) {
        return settings.uses(Ingredient.PLANNED_LIMITS)
                && !(settings.strategy() instanceof Strategy.Identify)
                && (settings.limits().areAny()
                        || settings.allocation().prefersAny()
                        || settings.allocation().isPartial()
                        || (settings.outputs() && settings.trackedCount() > settings.inputCount()));
    }

    /** For a law with no model to plan with. It only keeps the setpoint within the limits. */
    public static Constraints ofSetpoint(Settings settings) {
        return Constraints.NONE.withSetpointRange(
                settings.limits().stateMin().beside(settings.limits().stateMax()));
    }

    /** For a law on the state that stabilises the estimate, with its Ψ. */
    public static Constraints of(Estimate estimate, ControlLaw law, Matrix inputPrice, Settings settings) {
        double doubt = estimate.theta().columns() / (1.0 + estimate.samples());
        LoopModel loop = new StateLoop(estimate, law, settings);
        return new ConstraintPlanner(loop, loop, settings, inputPrice, doubt)
                .plan(IncrementalLaw.unbounded(settings.inputCount()));
    }

    /** For a law on the increments. It predicts with {@code withLoads}, but keeps no margin for loads that have not come. */
    public static Constraints of(
            ArxEstimate estimate, ArxEstimate withLoads, IncrementalLaw law, Matrix inputPrice, Settings settings) {
        double doubt = estimate.equations().get(0).spread().rows() / (1.0 + estimate.samples());
        return new ConstraintPlanner(
                        new IncrementLoop(withLoads, law, settings),
                        new IncrementLoop(estimate, law, settings),
                        settings,
                        inputPrice,
                        doubt)
                .plan(law.reach());
    }

    /** @param reach that of an {@link IncrementalLaw} */
    private Constraints plan(Matrix reach) {
        double[] safe = limits.safe();
        Matrix range = Matrix.of(inputs, 2, (j, end) -> limits.clamp(j, safe[j] + reach.get(j, end)));
        for (int j = 0; j < inputs; j++) {
            add(List.of(row(Forecast.ofInput(loop, j, inputs), range.get(j, 0), range.get(j, 1))), 0);
        }
        for (int j = 0; j < inputs; j++) {
            addInput(j, range.get(j, 0), range.get(j, 1));
        }
        int firstStateRow = rows.size();
        Matrix setpointRange = Matrix.of(IntStream.range(0, settings.stateCount())
                .mapToObj(this::addState)
                .toArray(double[][]::new));
        Matrix restGains = addRests();
        Constraints constraints = new Constraints(
                stacked(Row::free),
                stacked(Row::correction).times(scaling).rounded(),
                stacked(Row::impulse),
                Matrix.of(
                        rows.size(),
                        3,
                        (i, j) -> j == 0 ? rows.get(i).min : j == 1 ? rows.get(i).max : softness.get(i)),
                firstStateRow,
                setpointRange,
                loop.derivation(stacked(Row::place)),
                settings.strategy() instanceof Strategy.PlantTest ? Optional.of(foresight()) : Optional.empty(),
                Optional.of(target(restGains)));
        return constraints.isFinite() ? constraints : Constraints.NONE;
    }

    /** Adds the signals at rest as rows with no bounds, and returns what a lasting addition does to them. */
    private Matrix addRests() {
        List<LoopModel.Rest> rests = IntStream.range(0, settings.stateCount() + inputs)
                .mapToObj(loop::rest)
                .toList();
        for (int signal = 0; signal < rests.size(); signal++) {
            Matrix place = Matrix.column(signal, rests.get(signal).steps(), 0).transpose();
            add(
                    List.of(new Row(
                            rests.get(signal).free(),
                            Matrix.zeros(1, scaling.rows()),
                            Matrix.zeros(1, inputs),
                            Double.NEGATIVE_INFINITY,
                            Double.POSITIVE_INFINITY,
                            place)),
                    0);
        }
        return rests.stream().map(LoopModel.Rest::lasting).reduce(Matrix::above).orElseThrow();
    }

    private TargetProblem target(Matrix restGains) {
        Matrix places = stacked(Row::place);
        return new TargetPlanner(loop, settings, restGains)
                .plan(
                        stacked(Row::correction)
                                .block(0, scaling.rows() - inputs, rows.size(), inputs)
                                .rounded(),
                        Matrix.of(
                                rows.size(),
                                1,
                                (row, unused) -> places.get(row, 2) == 0
                                        ? Math.max(-1, places.get(row, 0) - settings.stateCount())
                                        : -1));
    }

    private Foresight foresight() {
        int n = settings.stateCount();
        Matrix places = stacked(Row::place).block(0, 0, rows.size() - n - inputs, 3);
        int[] last = new int[n + inputs];
        for (double[] place : places.toRows()) {
            last[(int) place[0]] = Math.max(last[(int) place[0]], (int) place[1]);
        }
        List<Forecast> forecasts = IntStream.range(0, last.length)
                .mapToObj(signal -> signal < n
                        ? Forecast.ofState(loop, signal, inputs)
                        : Forecast.ofInput(loop, signal - n, inputs))
                .toList();
        IntStream.range(0, last.length).forEach(signal -> forecasts.get(signal).advanceTo(last[signal]));
        Matrix responses = Matrix.of(
                last.length,
                Arrays.stream(last).max().orElseThrow() * inputs,
                (signal, at) -> at / inputs > last[signal]
                        ? 0
                        : forecasts.get(signal).impulse(at % inputs, last[signal] - at / inputs));
        return new Foresight(responses.rounded(), places);
    }

    private void addInput(int input, double min, double max) {
        double rate = limits.inputRate().get(input, 0);
        boolean isChecked = (isBounded(min, max) || Double.isFinite(rate))
                && !settings.allocation().isHeld(input);
        Forecast forecast = Forecast.ofInput(loop, input, inputs);
        List<Row> levels = new ArrayList<>();
        List<Row> rates = new ArrayList<>();
        for (int check = 1; check < CHECKS.length && isChecked; check++) {
            forecast.advanceTo(CHECKS[check] - 1);
            Row before = Double.isFinite(rate) ? row(forecast, min, max) : null;
            forecast.advanceTo(CHECKS[check]);
            Row level = row(forecast, min, max);
            if (before != null) {
                rates.add(level.minus(before, rate));
            }
            if (isBounded(min, max)) {
                levels.add(level);
            }
        }
        add(levels, INPUT_SOFTNESS);
        add(rates, INPUT_SOFTNESS);
    }

    /** Returns the range that it can be held in. */
    private double[] addState(int state) {
        double min = limits.stateMin().get(state, 0);
        double max = limits.stateMax().get(state, 0);
        Forecast forecast = Forecast.ofState(loop, state, inputs);
        while (isBounded(min, max) && !forecast.isReached() && forecast.step() < MAX_DEAD_TIME) {
            forecast.advanceTo(forecast.step() + 1);
        }
        Forecast scatter = Forecast.ofState(noisy, state, inputs);
        int first = forecast.step();
        double clearance = 0;
        double widest = 0;
        List<Row> levels = new ArrayList<>();
        for (int check = 0; check < CHECKS.length && first > 0 && first < MAX_DEAD_TIME; check++) {
            forecast.advanceTo(first + CHECKS[check]);
            scatter.advanceTo(forecast.step());
            widest = check == 0 ? Math.min(MAX_SCATTER * margin * scatter.deviation(), (max - min) / 2) : widest;
            clearance = Math.min(margin * scatter.deviation(), widest);
            levels.add(row(forecast, min + PLAN_SHARE * clearance, max - PLAN_SHARE * clearance));
        }
        add(levels, STATE_SOFTNESS);
        return new double[] {min + clearance, max - clearance};
    }

    private void add(List<Row> ofOneSignal, double share) {
        double strongest = ofOneSignal.stream()
                .mapToDouble(row -> row.correction.times(scaling).norm())
                .max()
                .orElse(0);
        for (Row row : ofOneSignal) {
            rows.add(row);
            softness.add(share * strongest * strongest);
        }
    }

    private Row row(Forecast forecast, double min, double max) {
        double[] free = forecast.row();
        int moves = (KNOTS.length - 1) * inputs;
        Matrix correction = Matrix.of(1, moves, (unused, at) -> response(forecast, at / inputs, at % inputs))
                .beside(forecast.lasting());
        return new Row(
                Matrix.copyOf(1, free.length, free, 0),
                correction,
                Matrix.of(1, inputs, (unused, j) -> forecast.impulse(j, 0)),
                min,
                max,
                Matrix.column(
                                forecast.isInput() ? settings.stateCount() + forecast.signal() : forecast.signal(),
                                forecast.step(),
                                0)
                        .transpose());
    }

    private Matrix stacked(Function<Row, Matrix> part) {
        return Matrix.of(rows.stream().map(row -> part.apply(row).toArray()).toArray(double[][]::new));
    }

    /** To a correction of one input that is 1 at a knot. */
    private static double response(Forecast forecast, int knot, int input) {
        double sum = 0;
        for (int step = KNOTS[Math.max(0, knot - 1)]; step < KNOTS[knot + 1] && step <= forecast.step(); step++) {
            sum += tent(knot, step) * forecast.impulse(input, step);
        }
        return sum;
    }

    /** The correction that is 1 at one knot and 0 at the others. */
    private static double tent(int knot, int step) {
        int other = step >= KNOTS[knot] ? KNOTS[knot + 1] : KNOTS[knot - 1];
        return Math.max(0, (double) (step - other) / (KNOTS[knot] - other));
    }

    private static double area(int knot) {
        return IntStream.range(0, KNOTS[knot + 1])
                .mapToDouble(step -> tent(knot, step))
                .sum();
    }

    private static double overlap(int one, int other) {
        double sum = 0;
        for (int step = 0; step < KNOTS[Math.min(one, other) + 1]; step++) {
            sum += tent(one, step) * tent(other, step);
        }
        return sum;
    }

    private static boolean isBounded(double min, double max) {
        return Double.isFinite(min) || Double.isFinite(max);
    }
}
