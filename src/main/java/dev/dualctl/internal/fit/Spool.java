package dev.dualctl.internal.fit;

import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.base.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Rows of numbers that are written once and read many times. Beyond a few megabytes they go to a temporary file. */
final class Spool implements AutoCloseable {
    private static final int BUFFER_BYTES = 4 << 20;

    private final int width;
    private final ByteBuffer bytes;
    private final double[] numbers;
    private int filled;
    private long size;
    private @Nullable FileChannel file;

    Spool(int width) {
        this.width = width;
        numbers = new double[BUFFER_BYTES / Double.BYTES / width * width];
        bytes = ByteBuffer.allocate(Double.BYTES * numbers.length).order(ByteOrder.nativeOrder());
    }

    void add(double[] row) {
        if (filled == numbers.length) {
            spill();
        }
        System.arraycopy(row, 0, numbers, filled, width);
        filled += width;
        size++;
    }

    long size() {
        return size;
    }

    /** Hands over each row, in one array. */
    void forEach(Consumer<double[]> consumer) {
        double[] row = new double[width];
        double[] block = file == null ? numbers : new double[numbers.length];
        long spilled = (size * width - filled) / numbers.length;
        for (long k = 0; k <= spilled; k++) {
            double[] from = k < spilled ? load(k, block) : numbers;
            for (int start = 0; start < (k < spilled ? from.length : filled); start += width) {
                System.arraycopy(from, start, row, 0, width);
                consumer.accept(row);
            }
        }
    }

    private void spill() {
        try {
            if (file == null) {
                file = FileChannel.open(
                        Files.createTempFile("dualctl-fit", null),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            bytes.clear().asDoubleBuffer().put(numbers);
            while (bytes.hasRemaining()) {
                file.write(bytes);
            }
            filled = 0;
        } catch (IOException e) {
            throw new BadInputException(
                    "a long recording needs room in " + System.getProperty("java.io.tmpdir") + ": " + e.getMessage()
                            + "; name another folder with JAVA_OPTS=-Djava.io.tmpdir=FOLDER",
                    e);
        }
    }

    private double[] load(long index, double[] block) {
        try {
            bytes.clear();
            while (bytes.hasRemaining()) {
                if (requireNonNull(file).read(bytes, index * bytes.capacity() + bytes.position()) < 0) {
                    throw new EOFException();
                }
            }
            bytes.flip().asDoubleBuffer().get(block);
            return block;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
