package dev.dualctl.internal.config;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.base.Spelling;
import dev.dualctl.internal.study.everyday.EverydayStudy;
import dev.dualctl.internal.study.everyday.Family;
import dev.dualctl.internal.study.everyday.Situation;
import dev.dualctl.internal.study.everyday.Told;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Reads a study of everyday loops: {@code everyday: {families, situations, told}} and {@code seeds}. */
public final class EverydayFile {
    private EverydayFile() {}

    /** Empty for a study of another kind. */
    public static Optional<EverydayStudy> read(Path path) {
        Value whole = Yaml.read(path);
        if (!whole.isSection() || !whole.entries().containsKey("everyday")) {
            return Optional.empty();
        }
        Section file = whole.section("everyday", "seeds");
        Section keys = file.get("everyday").section("families", "situations", "told");
        return Optional.of(new EverydayStudy(
                keys.find("families").map(v -> choices(v, Family.class)).orElse(List.of(Family.values())),
                keys.find("situations").map(v -> choices(v, Situation.class)).orElse(List.of(Situation.values())),
                keys.find("told").map(v -> choices(v, Told.class)).orElse(List.of(Told.NOTHING)),
                StudyFile.seeds(file.get("seeds")),
                ControllerFile::settingsOf));
    }

    /** How the file spells a family, a situation or what is told. */
    public static String name(Enum<?> constant) {
        return Spelling.of(constant);
    }

    /** The constants that a flag names in place of one of the file's lists. */
    public static <E extends Enum<E>> List<E> named(String flag, List<String> words, Class<E> type) {
        List<E> constants = Arrays.asList(type.getEnumConstants());
        List<String> known = constants.stream().map(Spelling::of).toList();
        for (String word : words) {
            if (!known.contains(word)) {
                throw new BadInputException(
                        flag + ": expected one of " + String.join(", ", known) + ", found \"" + word + "\""
                                + Spelling.nearest(word, known)
                                        .map(near -> "; did you mean " + near + "?")
                                        .orElse(""));
            }
        }
        return words.stream()
                .distinct()
                .map(word -> constants.get(known.indexOf(word)))
                .toList();
    }

    private static <E extends Enum<E>> List<E> choices(Value value, Class<E> type) {
        List<Value> items = value.isScalar() ? List.of(value) : value.list();
        if (items.isEmpty()) {
            throw value.refuse("expected at least one entry");
        }
        return items.stream().map(item -> item.choice(type)).distinct().toList();
    }
}
