package dev.dualctl.internal.web;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.table.TextFile;
import java.nio.file.Path;
import java.util.function.Function;

/** What {@code study --json} or {@code design --json} printed, read back from a file. */
public record Result(String name, JsonNode json) {
    public static Result read(String name, Path file) {
        String refusal = file + ": expected the folder of a run, or what study --json or design --json printed";
        try {
            Result result = new Result(name, new ObjectMapper().readTree(TextFile.read(file)));
            if (!result.isStudy() && !result.json.at("/history/0").isNumber()) {
                throw new BadInputException(refusal);
            }
            return result;
        } catch (JsonProcessingException e) {
            throw new BadInputException(refusal, e);
        }
    }

    boolean isStudy() {
        return json.at("/results/0/strategy").isTextual();
    }

    /** Not a number where it is missing, which a chart leaves out. */
    static double number(JsonNode node) {
        return node.asDouble(Double.NaN);
    }

    /** One number from each item of a list. */
    static double[] numbers(JsonNode list, Function<JsonNode, JsonNode> part) {
        return list.valueStream().map(part).mapToDouble(Result::number).toArray();
    }
}
