package dev.dualctl.internal.config;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.table.TextFile;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Parses YAML, and so JSON, into a {@link Value} that knows its place in the file. */
final class Yaml {
    private static final int MAX_DEPTH = 32;
    private static final LoadSettings SETTINGS = LoadSettings.builder()
            .setSchema(new CoreSchema())
            .setCodePointLimit(16 << 20)
            .build();

    private static final Pattern TAB_INDENT = Pattern.compile("^ *\t[ \t]*[^\\s#]", Pattern.MULTILINE);
    private static final Pattern SPACE_INDENT = Pattern.compile("^\t* [ \t]*[^\\s#]", Pattern.MULTILINE);

    private Yaml() {}

    static Value read(Path file) {
        return parse(TextFile.read(file), file);
    }

    /** Parses text as if it stood in {@code file}, which refusals name and other paths are relative to. */
    static Value parse(String text, Path file) {
        String spaced = withPlainSpaces(text);
        try {
            requireShallow(spaced, file);
            Node root = new Compose(SETTINGS)
                    .composeString(spaced)
                    .orElseThrow(() -> new BadInputException(file + ": the file is empty"));
            return new Value(file, "", line(root.getStartMark()), root);
        } catch (MarkedYamlEngineException e) {
            String context = e.getContext() == null || e.getContextMark().isEmpty()
                    ? ""
                    : " (" + e.getContext() + " from line " + line(e.getContextMark()) + ")";
            throw invalid(file, line(e.getProblemMark()), e.getProblem() + context);
        } catch (ReaderException e) {
            long line = 1
                    + spaced.codePoints()
                            .limit(e.getPosition())
                            .filter(c -> c == '\n')
                            .count();
            throw invalid(file, line, "the control character U+%04X".formatted(e.getCodePoint()));
        } catch (YamlEngineException | NumberFormatException e) {
            throw new BadInputException(file + ": not valid YAML: " + e.getMessage(), e);
        }
    }

    static int line(Optional<Mark> mark) {
        return mark.map(Mark::getLine).orElse(0) + 1;
    }

    /**
     * Editors insert tabs and web pages no-break spaces, where YAML wants spaces. Tabs stay, to be refused, only when
     * they indent beside spaces outside JSON, since the nesting then depends on a tab's width.
     */
    private static String withPlainSpaces(String text) {
        String spaced = text.replace('\u00A0', ' ');
        boolean ambiguous = !spaced.stripLeading().startsWith("{")
                && TAB_INDENT.matcher(spaced).find()
                && SPACE_INDENT.matcher(spaced).find();
        return ambiguous ? spaced : spaced.replace('\t', ' ');
    }

    /** The composer recurses, so the depth is checked before it runs. */
    private static void requireShallow(String text, Path file) {
        int depth = 0;
        for (Event event : new Parse(SETTINGS).parseString(text)) {
            if (event instanceof CollectionEndEvent) {
                depth--;
            } else if (event instanceof CollectionStartEvent && ++depth > MAX_DEPTH) {
                throw invalid(file, line(event.getStartMark()), "nested deeper than " + MAX_DEPTH + " levels");
            }
        }
    }

    private static BadInputException invalid(Path file, long line, String problem) {
        return new BadInputException(file + ":" + line + ": not valid YAML: " + problem);
    }
}
