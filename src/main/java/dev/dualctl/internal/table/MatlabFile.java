package dev.dualctl.internal.table;

import dev.dualctl.internal.base.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Struct;

/** The variables in a MATLAB file of level 5, which is what {@code save -v7} writes. */
final class MatlabFile {
    /** Simulink logs each signal as an element of one structure. */
    private static final int MAX_ELEMENTS = 64;

    private MatlabFile() {}

    static boolean isNamedSo(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".mat");
    }

    /** The fields of a structure are named as in MATLAB: {@code sys.A}, {@code out.signals(2).values}. */
    static Map<String, Array> variables(Path file) {
        Map<String, Array> variables = new LinkedHashMap<>();
        try (Source source =
                Files.isRegularFile(file) ? Sources.openFile(file.toFile()) : Sources.wrap(TextFile.bytes(file))) {
            for (MatFile.Entry entry : Mat5.newReader(source).readMat().getEntries()) {
                collect(entry.getName(), entry.getValue(), variables);
            }
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new BadInputException(file + ": not a MATLAB file that can be read; write it with save -v7", e);
        } catch (OutOfMemoryError e) {
            // The reader allocates whatever size a damaged file claims.
            throw new BadInputException(
                    file + ": not a MATLAB file that can be read: it is damaged, or too large for the memory", e);
        }
        return variables;
    }

    private static void collect(String name, Array array, Map<String, Array> variables) {
        if (!(array instanceof Struct struct) || struct.getNumElements() > MAX_ELEMENTS) {
            variables.put(name, array);
            return;
        }
        for (int k = 0; k < struct.getNumElements(); k++) {
            String element = struct.getNumElements() == 1 ? name : name + "(" + (k + 1) + ")";
            for (String field : struct.getFieldNames()) {
                collect(element + "." + field, struct.get(field, k), variables);
            }
        }
    }
}
