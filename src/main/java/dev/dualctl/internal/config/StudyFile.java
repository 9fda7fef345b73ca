package dev.dualctl.internal.config;

import static java.util.stream.Collectors.toSet;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Spelling;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.lq.Cost;
import dev.dualctl.internal.lq.Lqr;
import dev.dualctl.internal.settings.Ingredient;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.sim.Lateness;
import dev.dualctl.internal.study.FlawRanges;
import dev.dualctl.internal.study.PriorRecipe;
import dev.dualctl.internal.study.Protocol;
import dev.dualctl.internal.study.Range;
import dev.dualctl.internal.study.RigSubject;
import dev.dualctl.internal.study.Seeds;
import dev.dualctl.internal.study.StateSubject;
import dev.dualctl.internal.study.Study;
import dev.dualctl.internal.study.StudyPlant;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Reads a study of strategies. One with the key {@code everyday} is for {@link EverydayFile}, and one with {@code plantTests} for {@link PlantTestFile}. */
public final class StudyFile {
    /** By default a random plant starts from the optimal gain for inputs this many times dearer: weak, but stabilising. */
    private static final Range WEAKNESS = Range.of(10);

    private static final int MAX_DELAY = 1000;

    private StudyFile() {}

    public static Study read(Path path) {
        Section file = Yaml.read(path)
                .section(
                        "plants",
                        "strategies",
                        "seeds",
                        "steps",
                        "start",
                        "prior",
                        "noise",
                        "x0Variance",
                        "unitSpread",
                        "realTime",
                        "everyday",
                        "plantTests");
        List<Study.Subject> subjects = plants(file);
        List<Study.Contender> contenders =
                distinct(file.get("strategies"), value -> List.of(contender(value, file)), Study.Contender::name);
        Seeds seeds = seeds(file.get("seeds"));
        if (subjects.stream().anyMatch(RigSubject.class::isInstance)) {
            Lateness lateness = file.find("realTime").map(StudyFile::lateness).orElse(Lateness.NONE);
            return new Study(subjects, contenders, RigStudyKeys.protocol(file, subjects, contenders, lateness), seeds);
        }
        if (contenders.stream().anyMatch(contender -> contender.reference().isPresent())) {
            throw file.get("strategies").refuse("lqg and pid are for plants with outputs");
        }
        int regressors = subjects.stream()
                .mapToInt(subject -> ((StateSubject) subject).maxRegressors())
                .max()
                .orElseThrow();
        for (Study.Subject subject : subjects) {
            long identifying = contenders.stream()
                    .map(contender -> contender.strategyForSize().apply(subject.signals(seeds.first())))
                    .filter(Strategy.Identify.class::isInstance)
                    .count();
            if (identifying > 0 && identifying < contenders.size()) {
                throw file.get("strategies")
                        .refuse("expected all to be identify, or none: their results do not compare");
            }
        }
        return new Study(subjects, contenders, protocol(file, regressors), seeds);
    }

    static List<Study.Subject> plants(Section file) {
        return distinct(file.get("plants"), StudyFile::subjects, Study.Subject::name);
    }

    private static <T> List<T> distinct(Value list, Function<Value, List<T>> reader, Function<T, String> name) {
        if (list.list().isEmpty()) {
            throw list.refuse("expected at least one entry");
        }
        Set<String> names = new HashSet<>();
        List<T> items = new ArrayList<>();
        for (Value value : list.list()) {
            for (T item : reader.apply(value)) {
                if (!names.add(name.apply(item))) {
                    throw value.refuse(name.apply(item) + " is listed twice; give one of them a name of its own");
                }
                items.add(item);
            }
        }
        return items;
    }

    private static List<Study.Subject> subjects(Value value) {
        return !value.isScalar() && value.entries().containsKey("family")
                ? RigStudyKeys.family(value)
                : List.of(subject(value));
    }

    /** A plant file's path, {@code {name, plant}} or {@code {name, random}}. */
    private static Study.Subject subject(Value value) {
        if (value.isScalar()) {
            return subject(
                    String.valueOf(value.path().getFileName()).replaceFirst("\\.[^.]*$", ""), value, Optional.empty());
        }
        Section entry = value.section("name", "plant", "random", "flaws");
        Optional<FlawRanges> flaws = entry.find("flaws").map(StudyFile::flaws);
        if (!entry.has("random")) {
            return subject(entry.get("name").text(), entry.get("plant"), flaws);
        }
        Section random = entry.get("random").section("mostStates", "radius", "weakness");
        int states = random.get("mostStates").count(1, Settings.MAX_INPUTS);
        Matrix radius = random.get("radius").vector(2);
        if (!(0 < radius.get(0, 0) && radius.get(0, 0) <= radius.get(1, 0) && radius.get(1, 0) <= 2)) {
            throw random.get("radius")
                    .refuse("expected [least, most] above 0 and up to 2, found " + radius.transpose());
        }
        Range radii = new Range(radius.get(0, 0), radius.get(1, 0));
        Range weakness =
                random.find("weakness").map(v -> range(v, Value::positive)).orElse(WEAKNESS);
        return new StateSubject(
                entry.find("name").map(Value::text).orElse("random"),
                2 * states,
                seed -> StudyPlant.random(seed, states, radii, weakness),
                flaws);
    }

    private static FlawRanges flaws(Value value) {
        Section flaws = value.section("sensorNoise", "lag", "delay", "deadZone", "tails");
        Range none = Range.of(0);
        return new FlawRanges(
                flaws.find("sensorNoise").map(v -> range(v, Value::nonNegative)).orElse(none),
                flaws.find("lag").map(v -> range(v, Value::nonNegative)).orElse(none),
                flaws.find("delay")
                        .map(v -> range(v, end -> end.count(0, MAX_DELAY)))
                        .orElse(none),
                flaws.find("deadZone").map(v -> range(v, Value::nonNegative)).orElse(none),
                flaws.find("tails").map(v -> range(v, end -> end.count(3, 100))).orElse(none));
    }

    /** A number, or {@code [min, max]}. */
    private static Range range(Value value, ToDoubleFunction<Value> reader) {
        if (!value.isList()) {
            return Range.of(reader.applyAsDouble(value));
        }
        double[] ends = value.list().stream().mapToDouble(reader).toArray();
        if (ends.length != 2 || ends[0] > ends[1]) {
            throw value.refuse("expected a number, or [min, max] with min at most max");
        }
        return new Range(ends[0], ends[1]);
    }

    private static Study.Subject subject(String name, Value value, Optional<FlawRanges> flaws) {
        Value whole = value.orFile();
        if (RigFile.describes(whole.entries())) {
            if (flaws.isPresent()) {
                throw value.refuse("flaws are for a plant whose state is measured; this one has its own sensors");
            }
            return RigStudyKeys.subject(name, whole, whole.entries());
        }
        PlantFile plant = PlantFile.of(value);
        Cost cost = plant.cost()
                .orElseThrow(() -> value.refuse("a study needs the plant's cost, such as cost: {Q: 1, R: 1}"));
        int n = plant.states().size();
        int m = plant.inputs().size();
        if (n > Settings.MAX_STATES || m > Settings.MAX_INPUTS) {
            throw value.refuse("expected at most " + Settings.MAX_STATES + " states and " + Settings.MAX_INPUTS
                    + " inputs, found states=" + n + " inputs=" + m);
        }
        if (Lqr.solve(plant.model().system(), cost).isEmpty()) {
            throw value.refuse("the plant cannot be stabilised; dualctl lqr says why");
        }
        StudyPlant rig = new StudyPlant(
                plant.model(), cost, plant.x0(), plant.startGain().orElse(Matrix.zeros(m, n)));
        return new StateSubject(name, n + m, seed -> rig, flaws);
    }

    /** A strategy's name, or {@code {name, strategy}} with its parameters beside them. */
    private static Study.Contender contender(Value value, Section file) {
        if (value.isScalar()) {
            Optional<Study.Reference> reference = Stream.of(Study.Reference.values())
                    .filter(known -> Spelling.of(known).equalsIgnoreCase(value.text()))
                    .findFirst();
            return new Study.Contender(value.text(), size -> StrategyKeys.read(value, file, size), Set.of(), reference);
        }
        Section entry = value.section("name", "strategy", "without", "naive", "identify");
        Value strategy = entry.get("strategy");
        Set<Ingredient> without = entry.find("without").map(Value::list).orElse(List.of()).stream()
                .map(item -> item.choice(Ingredient.class))
                .collect(toSet());
        return new Study.Contender(
                entry.find("name").orElse(strategy).text(),
                size -> StrategyKeys.read(strategy, entry, size),
                without,
                Optional.empty());
    }

    private static Protocol protocol(Section file, int regressors) {
        return new Protocol(
                file.get("steps").integer(1, 1_000_000_000),
                file.find("start").map(StudyFile::startUp),
                file.find("prior").map(value -> prior(value, regressors)),
                file.find("noise")
                        .map(v -> v.oneOf(List.of("given", "estimated")).equals("given"))
                        .orElse(true),
                file.find("x0Variance").map(Value::nonNegative).orElse(0.0),
                file.find("unitSpread").map(Value::positive).orElse(1.0),
                file.find("realTime").map(StudyFile::lateness).orElse(Lateness.NONE));
    }

    private static Lateness lateness(Value value) {
        Section late = value.section("designDelay", "lateReplies", "longestBurst", "applied");
        double share = late.find("lateReplies").map(Value::nonNegative).orElse(0.0);
        if (share > 0.5) {
            throw late.get("lateReplies").expected("a share from 0 to 0.5, such as 0.03");
        }
        return new Lateness(
                late.find("designDelay").map(v -> v.integer(0, 1_000_000_000)).orElse(0L),
                share,
                late.find("longestBurst").map(v -> v.count(1, MAX_DELAY)).orElse(1),
                late.find("applied").map(Value::bool).orElse(true));
    }

    private static Protocol.StartUp startUp(Value value) {
        Section start = value.section("steps", "probe");
        Optional<Double> probe = start.find("probe").map(Value::nonNegative);
        return new Protocol.StartUp(
                start.get("steps").integer(0, 1_000_000_000),
                probe.map(OptionalDouble::of).orElse(OptionalDouble.empty()));
    }

    private static PriorRecipe prior(Value value, int regressors) {
        if (value.entries().containsKey("openLoop")) {
            Section run = value.section("openLoop").get("openLoop").section("steps", "probe", "noise");
            return new PriorRecipe.OpenLoop(
                    run.get("steps").count(regressors + 1, 1_000_000),
                    run.get("probe").positive(),
                    run.get("noise").positive());
        }
        if (value.entries().containsKey("zerosAndOnes")) {
            return new PriorRecipe.ZerosAndOnes(value.section("zerosAndOnes")
                    .get("zerosAndOnes")
                    .section("deviation")
                    .get("deviation")
                    .positive());
        }
        Section prior = value.section("information", "error", "openLoop", "zerosAndOnes");
        return new PriorRecipe.Perturbed(
                prior.get("information").positive(),
                prior.find("error").map(Value::nonNegative).orElse(1.0));
    }

    static Seeds seeds(Value value) {
        try {
            return Seeds.parse(value.scalar());
        } catch (BadInputException e) {
            throw value.refuse(e.getMessage());
        }
    }
}
