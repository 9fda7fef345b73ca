package dev.dualctl.internal.strategy.start;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Form;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes each input from where it is to full feedback, for states and outputs alike. Each design names the inputs whose effect it
 * lacks, and those get a step test on top of the law in force. Nothing is taken to be at rest: the test reads the trend, goes the
 * way that helps where that is known, and turns back before a limit. An ordinary step allocates nothing.
 */
public final class Start implements Stateful {
    /** Where an input has come to. */
    enum State {
        /** It has shown no effect, and an {@link InputTest} moves it. */
        TESTING,
        /** Feedback moves it within a {@link InputBound}. */
        BOUNDED,
        FREE
    }

    /** Each input's test begins this many steps after the one before, so that their effects can be told apart. */
    private static final int STAGGER = 5;

    /** Feedback on a first model may go this many times as far as the test did, and on a refuted one this many tolerances. */
    private static final double TRUST = 2;

    /** On the way to new ground, it may go this many tolerances beyond all levels that the input has had. */
    private static final double EXPLORATION = 4;

    /** The setpoint's distance widens the bound by this share of the input's tolerance for each tolerance. */
    private static final double SHARE_OF_ERROR = 0.25;

    /** An input's recent level is a mean over about this many steps. */
    private static final double RECENT_STEPS = 16;

    /** The plant is coming to its setpoint if the error will soon be less than this share of what it is. */
    private static final double COMING = 0.9;

    private final class Input implements Stateful {
        final int index;
        final double tolerance;
        final InputBound bound = new InputBound();
        final RestingInput rest;
        State state = State.FREE;

        /** It lasts while the input is bounded, and goes on if its effect comes into doubt again. */
        @Nullable
        InputTest test;

        double centre;

        /** Its recent level, and the least and the most that this has been. */
        double recent;

        double lowest;
        double highest;

        int deadTime;
        boolean isProved = true;

        Input(int index) {
            this.index = index;
            tolerance = 1 / Math.sqrt(settings.cost().r().get(index, index));
            rest = new RestingInput(settings, index, tolerance);
            centre = settings.initialInput()[index];
            recent = centre;
            lowest = centre;
            highest = centre;
        }

        @Override
        public void declare(Archive archive) {
            state = archive.constant("state", state);
            centre = archive.number("centre", centre);
            recent = archive.number("recent", recent);
            lowest = archive.number("lowest", lowest);
            highest = archive.number("highest", highest);
            deadTime = archive.count("deadTime", deadTime);
            isProved = archive.flag("isProved", isProved);
            archive.part("bound", bound);
            archive.part("rest", rest);
            test = archive.nullable("test", test, Form.ofPart(saved -> new InputTest(settings, index, centre, 0)));
        }
    }

    private final Settings settings;
    private final Bearing bearing;
    private final List<Input> inputs = new ArrayList<>();

    /** The largest move that a test may make, in tolerances. */
    private double affordable = Double.POSITIVE_INFINITY;

    public Start(Settings settings) {
        this.settings = settings;
        bearing = new Bearing(settings);
        for (int j = 0; j < settings.inputCount(); j++) {
            inputs.add(new Input(j));
        }
    }

    /**
     * Takes in a usable sample, and returns whether a bound, a presumed sign or a doubt has changed. While someone else moves the inputs any test is dropped,
     * and it begins anew from where they leave them.
     *
     * @param resting where the inputs would be with no test
     */
    public boolean observe(Sample sample, double[] setpoint, double[] resting, boolean hasFeedback) {
        boolean hasNews = false;
        double error = bearing.distance(sample.state, setpoint);
        double lastError = bearing.distance(bearing.readings(), setpoint);
        boolean isUntested = true;
        double leastSpan = Double.POSITIVE_INFINITY;
        for (int j = 0; j < resting.length; j++) {
            leastSpan = Math.min(leastSpan, inputs.get(j).rest.follow(resting[j]));
        }
        for (int j = 0; j < resting.length; j++) {
            Input input = inputs.get(j);
            input.recent += (resting[j] - input.recent) / RECENT_STEPS;
            input.lowest = Math.min(input.lowest, input.recent);
            input.highest = Math.max(input.highest, input.recent);
            if (input.state == State.BOUNDED) {
                hasNews |= follow(input, resting[j], error > lastError);
                input.state = input.bound.isBounded() && !sample.isManual(j) ? State.BOUNDED : State.FREE;
            }
            boolean isLosing = hasFeedback
                    && input.state != State.TESTING
                    && !sample.isManual(j)
                    && bearing.error() > COMING * lastError;
            if (input.rest.observe(resting[j], bearing.error(), isLosing, input.deadTime, input.isProved, leastSpan)) {
                hasNews = true;
                input.test = input.rest.isInDoubt() ? null : input.test;
            }
            // A test that was in vain has grown far too large for a plant that comes to life.
            boolean hasWoken = input.test != null && isInVain(input) && input.test.hasStirred(sample.state, bearing);
            input.test = input.state == State.FREE || sample.isManual(j) || hasWoken ? null : input.test;
            input.centre = input.test == null ? resting[j] : input.centre;
            isUntested &= input.test == null;
        }
        bearing.observe(sample.state, setpoint, isUntested);
        return hasNews;
    }

    private boolean follow(Input input, double level, boolean isLosing) {
        InputTest test = input.test;
        if (test == null) {
            return input.bound.follow(level, isLosing, input.deadTime);
        }
        boolean hasWidened =
                input.bound.followFirstModel(level, SHARE_OF_ERROR * input.tolerance * bearing.untestedUrgency());
        return test.follow(bearing, level - input.centre) || hasWidened;
    }

    /** Notes the steps that an input takes to show, beyond the first, and whether its effect is beyond doubt. */
    public void expect(int input, int deadTime, boolean isProved) {
        inputs.get(input).deadTime = deadTime;
        inputs.get(input).isProved = isProved;
    }

    /** A design takes effect, which names the inputs to test, and the most that their moves may cost a step. */
    public void designed(List<Integer> unanswered, double budget) {
        affordable = Math.sqrt(budget / Math.max(1, unanswered.size()));
        for (Input input : inputs) {
            if (unanswered.contains(input.index) || input.rest.isInDoubt()) {
                input.state = State.TESTING;
            } else if (input.state == State.TESTING) {
                input.state = input.test == null ? State.FREE : State.BOUNDED;
                input.bound.begin(input.centre, input.centre, radius(input));
            }
        }
    }

    /** Drops all tests and bounds. The next test begins from these inputs. */
    public void restart(double[] from) {
        for (Input input : inputs) {
            input.state = State.FREE;
            input.test = null;
            input.centre = from[input.index];
        }
    }

    /** The plant has shown the model to be far off, so feedback stays near where the inputs have been of late. */
    public void distrust() {
        for (Input input : inputs) {
            if (input.state == State.FREE && settings.startsCold()) {
                input.state = State.BOUNDED;
                input.bound.begin(input.recent, input.recent, TRUST * input.tolerance);
            }
        }
    }

    /** The setpoint is on new ground, so feedback stays near all that the inputs have been. Returns whether that is a new bound. */
    public boolean explore() {
        boolean isNew = false;
        for (Input input : inputs) {
            if (input.state == State.FREE) {
                isNew = true;
                input.state = State.BOUNDED;
                input.bound.begin(input.lowest, input.highest, EXPLORATION * input.tolerance);
            }
        }
        return isNew;
    }

    /**
     * Sets what the test adds to each input at this step.
     * @param resting where the inputs would be with no test
     * @param waits whether the plant cannot be seen, so that a test stays where it is
     */
    public void advance(double[] levels, double[] resting, boolean waits) {
        int watch = bearing.isFirst() ? 1 : 0;
        for (int j = 0; j < levels.length; j++) {
            Input input = inputs.get(j);
            if (input.state == State.TESTING && input.test == null) {
                input.centre = resting[j];
                input.test = new InputTest(settings, j, input.centre, watch);
                watch += STAGGER;
            }
            InputTest test = input.state == State.TESTING ? input.test : null;
            if (test != null && !waits) {
                test.advance(bearing, affordable * input.tolerance);
            }
            levels[j] = test == null ? 0 : test.level();
        }
    }

    /** A law on states has its own steady input. Where that has gone to a limit beyond which a test's move now lies, the test begins anew. */
    public void recentre(double[] steady) {
        for (Input input : inputs) {
            double level = input.test == null ? 0 : input.test.level();
            double now = steady[input.index];
            if (level != 0
                    && now != input.centre
                    && input.state == State.TESTING
                    && settings.limits().clamp(input.index, now + level) == now) {
                input.test = null;
            }
        }
    }

    /** Whether an input that had answered is to be tested again. */
    public boolean doubts(int input) {
        return inputs.get(input).rest.isInDoubt();
    }

    /** Whether any input is being tested. */
    public boolean isTesting() {
        for (int j = 0; j < inputs.size(); j++) {
            if (inputs.get(j).state == State.TESTING) {
                return true;
            }
        }
        return false;
    }

    /** Whether the signals are far from where they were before a test that is still on. */
    public boolean hasMovedThePlant() {
        return isTesting() && bearing.sinceUntested() > InputTest.WOKEN;
    }

    /** Whether an input has been as far as it may go, and has still not answered. */
    public boolean isInVain() {
        for (int j = 0; j < inputs.size(); j++) {
            if (isInVain(inputs.get(j))) {
                return true;
            }
        }
        return false;
    }

    /** The names of all such inputs. */
    public List<String> inputsInVain() {
        return inputs.stream()
                .filter(Start::isInVain)
                .map(input -> settings.inputs().get(input.index))
                .toList();
    }

    /** For each input in a row: where it rests if it has not answered, and the least and the most that feedback may send if it has. */
    public Matrix bounds() {
        return Matrix.of(inputs.size(), 3, (j, column) -> {
            Input input = inputs.get(j);
            int side = column == 1 ? -1 : 1;
            if (column == 0) {
                return input.centre;
            }
            return input.state == State.BOUNDED ? input.bound.edge(side) : input.centre + side * radius(input);
        });
    }

    /** The sign of each input's effect on each measured signal, where it is presumed; otherwise 0. */
    public Matrix presumedSigns() {
        return Matrix.of(settings.stateCount(), inputs.size(), (i, j) -> {
            InputTest test = inputs.get(j).test;
            return test == null ? 0 : test.sign().presumed(i);
        });
    }

    /** A plant that was given a law or a model may be unstable, and need all of its inputs' range. */
    private double radius(Input input) {
        return input.test == null || !settings.startsCold() ? Double.POSITIVE_INFINITY : TRUST * input.test.size();
    }

    private static boolean isInVain(Input input) {
        return input.state == State.TESTING && input.test != null && input.test.phase() == InputTest.Phase.EXHAUSTED;
    }

    @Override
    public void declare(Archive archive) {
        affordable = archive.number("affordable", affordable);
        archive.part("bearing", bearing);
        archive.parts("inputs", inputs);
    }
}
