package dev.dualctl.internal.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.dualctl.internal.base.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** The one place where a user's file becomes text, whatever its encoding and line ends. */
public final class TextFile {
    private static final int MAX_MEBIBYTES = 128;
    static final String BYTE_ORDER_MARK = "\uFEFF";

    /** UTF-32LE comes before UTF-16LE, whose mark is the start of its own. */
    private static final List<Charset> MARKED =
            List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

    /** CR CR LF is one line end: Python's csv module writes it on Windows. */
    private static final Pattern LINE_END = Pattern.compile("\r{1,2}\n|\r");

    /** DOS ends a file with Ctrl-Z, and a logger that loses power leaves zeros. */
    private static final Pattern PADDING = Pattern.compile("(?<![\\x00\\x1A])[\\x00\\x1A]++\\z");

    private TextFile() {}

    /** The text, with no byte-order mark and with every line end as LF. */
    public static String read(Path file) {
        String text = PADDING.matcher(decode(bytes(file))).replaceFirst("");
        if (text.indexOf('\0') >= 0) {
            throw notText(file);
        }
        return LINE_END.matcher(text.replace(BYTE_ORDER_MARK, "")).replaceAll("\n");
    }

    /**
     * Writes a heading and a text as UTF-8. A file that is already there is replaced only if it is empty or starts with
     * that heading, so that a slip on the command line cannot cost a user's data.
     */
    public static void replace(Path file, String heading, String text) {
        if (Files.isRegularFile(file)
                && bytes(file).length > 0
                && !decode(bytes(file)).startsWith(heading.strip())) {
            throw new BadInputException(
                    file + ": exists and was not written by this command; remove it or choose another name");
        }
        write(file, heading + text);
    }

    /** Writes a new file as UTF-8, and refuses to replace one. */
    public static void create(Path file, String text) {
        if (Files.exists(file)) {
            throw new BadInputException(file + ": exists; remove it or choose another name");
        }
        write(file, text);
    }

    private static void write(Path file, String text) {
        try {
            Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
            Files.writeString(file, text);
        } catch (IOException e) {
            throw new BadInputException(file + ": cannot be written: " + reason(e), e);
        }
    }

    private static String reason(IOException e) {
        if (e instanceof AccessDeniedException) {
            return "no permission";
        }
        return e instanceof FileSystemException failure && failure.getReason() != null
                ? failure.getReason()
                : String.valueOf(e.getMessage());
    }

    static byte[] bytes(Path file) {
        try (InputStream in = open(file)) {
            byte[] bytes = in.readNBytes(MAX_MEBIBYTES << 20);
            if (in.read() >= 0) {
                throw new BadInputException(file + ": larger than the limit of " + MAX_MEBIBYTES + " MiB");
            }
            return bytes;
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    static InputStream open(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + ": expected a file, found a folder");
        }
        return Files.newInputStream(file);
    }

    static BadInputException unreadable(Path file, IOException e) {
        return new BadInputException(
                file + (e instanceof NoSuchFileException ? ": no such file" : ": cannot be read: " + reason(e)), e);
    }

    static BadInputException notText(Path file) {
        return new BadInputException(file + ": expected text, found a binary file");
    }

    private static String decode(byte[] bytes) {
        return new String(bytes, charsetOf(bytes, true));
    }

    /** Text that is not Unicode is read as Windows-1252, which covers Latin-1. Numbers are the same in every code page. */
    static Charset charsetOf(byte[] start, boolean isAll) {
        for (Charset charset : MARKED) {
            byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
            if (Arrays.equals(start, 0, Math.min(mark.length, start.length), mark, 0, mark.length)) {
                return charset;
            }
        }
        boolean evenZeros = mostlyZero(start, 0);
        if (evenZeros != mostlyZero(start, 1)) {
            return evenZeros ? UTF_16BE : UTF_16LE;
        }
        boolean unicode = !UTF_8.newDecoder()
                .decode(ByteBuffer.wrap(start), CharBuffer.allocate(start.length), isAll)
                .isError();
        return unicode ? UTF_8 : Charset.forName("windows-1252");
    }

    /** Whether most of every second byte from {@code first} on is zero, as in UTF-16 that is mainly ASCII. */
    private static boolean mostlyZero(byte[] bytes, int first) {
        int end = Math.min(bytes.length, 1024);
        int zeros = 0;
        for (int i = first; i < end; i += 2) {
            zeros += bytes[i] == 0 ? 1 : 0;
        }
        return zeros > end / 4;
    }
}
