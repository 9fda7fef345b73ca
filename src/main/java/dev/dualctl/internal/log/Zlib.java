package dev.dualctl.internal.log;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** The compression of checkpoints, whose rows of past signals are mostly shifted copies of each other. */
final class Zlib {
    private static final int BUFFER_BYTES = 1 << 16;

    private Zlib() {}

    static byte[] compress(ByteBuffer plain) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try (OutputStream out = new DeflaterOutputStream(packed, deflater, BUFFER_BYTES)) {
            out.write(plain.array(), plain.arrayOffset(), plain.limit());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        return packed.toByteArray();
    }

    /** Refuses what would be larger than a record may be, before it takes that memory. */
    static byte[] expand(byte[] packed) {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
            byte[] plain = in.readNBytes(Format.MAX_RECORD_BYTES);
            if (in.read() >= 0) {
                throw new IllegalArgumentException("it expands to more than " + Format.MAX_RECORD_BYTES + " bytes");
            }
            return plain;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
