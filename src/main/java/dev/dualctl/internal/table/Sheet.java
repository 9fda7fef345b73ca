package dev.dualctl.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.dualctl.internal.base.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file cut into rows of cells, one at a time, before anything is known of what they mean. */
interface Sheet extends AutoCloseable {
    /** Opens a file as what its content says it is, whatever its name. */
    static Sheet open(Path file, TableOptions options) {
        try {
            InputStream in = TextFile.open(file);
            try {
                return open(file, options, in.readNBytes(TextLines.START_BYTES), in);
            } catch (IOException | RuntimeException e) {
                in.close();
                throw e;
            }
        } catch (IOException e) {
            throw TextFile.unreadable(file, e);
        }
    }

    private static Sheet open(Path file, TableOptions options, byte[] start, InputStream rest) throws IOException {
        String signature = new String(start, ISO_8859_1);
        if (signature.startsWith("PK\3\4")) {
            rest.close();
            return WorkbookSheet.open(file, options);
        }
        if (options.sheet().isPresent()) {
            throw new BadInputException(file + ": only an .xlsx workbook has sheets");
        }
        if (signature.startsWith("\u00D0\u00CF\u0011\u00E0")) {
            throw new BadInputException(
                    file + ": an .xls workbook, or one with a password, cannot be read; save it as a plain .xlsx");
        }
        boolean octaveText = signature.startsWith("# Created by Octave")
                && signature.indexOf("# name:") != signature.lastIndexOf("# name:");
        boolean binary = signature.indexOf('\0') >= 0;
        if (octaveText || (binary && (signature.startsWith("MATLAB ") || MatlabFile.isNamedSo(file)))) {
            rest.close();
            return MatlabSheet.open(file, options.columns());
        }
        TextLines lines = new TextLines(file, start, rest);
        boolean labview = new String(start, TextFile.charsetOf(start, false))
                .replace(TextFile.BYTE_ORDER_MARK, "")
                .startsWith("LabVIEW Measurement");
        return labview ? new LabviewSheet(file, lines) : new TextSheet(lines);
    }

    /** The next row, or null. */
    @Nullable
    Row next();

    /** The rows that name the columns, if the format keeps them apart from the data. */
    default Optional<List<List<String>>> names() {
        return Optional.empty();
    }

    /** What stands between the cells, in a text table. */
    default Optional<Separator> separator() {
        return Optional.empty();
    }

    /** The comment lines near the start, without their sign, each as one cell. */
    default List<Row> comments() {
        return List.of();
    }

    /** Refuses columns that cannot be used together. */
    default void requireAligned(List<Integer> columns) {}

    default List<String> warnings() {
        return List.of();
    }

    /** What a row is called in messages. */
    default String rowWord() {
        return "line";
    }

    /** How much of the file has been read, where that is known. */
    default long bytesRead() {
        return 0;
    }

    @Override
    default void close() {}
}
