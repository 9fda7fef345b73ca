package dev.dualctl.internal.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.StdDelegatingSerializer;
import com.fasterxml.jackson.databind.util.StdConverter;
import dev.dualctl.internal.linalg.Matrix;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where a command's words go: its result to standard output, as text or JSON, and all else to standard error. */
final class Output {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--json", description = "Print the result as one JSON object.")
    private boolean json;

    /** Prints {@code fields} (a record, map or tree; a matrix becomes a list of rows) or else the text. */
    void result(Object fields, Supplier<String> text) {
        if (json) {
            writeJson(fields);
        }
        out().println(json ? "" : text.get().stripTrailing());
        out().flush();
    }

    /** Progress or a warning. */
    void tell(String line) {
        err().println(line);
        err().flush();
    }

    PrintWriter out() {
        return command.commandLine().getOut();
    }

    PrintWriter err() {
        return command.commandLine().getErr();
    }

    /** Whether a person is watching, so that a line may be redrawn. */
    @SuppressWarnings("SystemConsoleNull") // only JDK 22 to 24 have a console without a terminal
    static boolean isTerminal() {
        return System.console() != null;
    }

    /** Streams, since a policy may have millions of steps. */
    private void writeJson(Object fields) {
        SimpleModule matrices = new SimpleModule()
                .addSerializer(Matrix.class, new StdDelegatingSerializer(new StdConverter<Matrix, double[][]>() {
                    @Override
                    public double[][] convert(Matrix matrix) {
                        return matrix.toRows();
                    }
                }));
        try {
            new ObjectMapper()
                    .registerModule(matrices)
                    .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                    .writeValue(out(), fields);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
