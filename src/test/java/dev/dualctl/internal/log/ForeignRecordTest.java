package dev.dualctl.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.dualctl.internal.linalg.Matrix;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records that no release writes, and that would take all the memory if they were believed. */
class ForeignRecordTest {
    @Test
    void aStateThatExpandsWithoutEndIsRefused() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(packed, new Deflater(Deflater.BEST_SPEED))) {
            byte[] zeros = new byte[1 << 20];
            for (long size = 0; size <= Format.MAX_RECORD_BYTES; size += zeros.length) {
                out.write(zeros);
            }
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Zlib.expand(packed.toByteArray()))
                .withMessageContaining("expands to more than");
    }

    @ParameterizedTest
    @CsvSource({"2147483647, 0, 8", "1000, 1000, 8", "-1, -1, 8", "1000, 1000, 0"})
    void aMatrixThatItsRecordCannotHoldIsRefused(int rows, int columns, int width) {
        FieldReader in = new FieldReader(
                new FieldWriter().i32(rows).i32(columns).i8(width).f64(1).end(), Format.VERSION);
        assertThatIllegalArgumentException().isThrownBy(in::matrix);
    }

    @Test
    void aStateThatIsNestedWithoutEndIsRefused() {
        FieldWriter out = new FieldWriter().i32(1);
        for (int depth = 0; depth < 100_000; depth++) {
            out.i32(1).text("").i8('{');
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> StateFormat.unpack(Zlib.compress(out.end()), Format.VERSION))
                .withMessageContaining("nested");
    }

    @Test
    void aStateOfCountlessEmptyPartsIsRefused() {
        int parts = Format.MAX_RECORD_BYTES / 100;
        FieldWriter out = new FieldWriter().i32(1).i32(parts);
        for (int part = 0; part < parts; part++) {
            out.text("").i8('{').i32(0);
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> StateFormat.unpack(Zlib.compress(out.end()), Format.VERSION))
                .withMessageContaining("heap");
    }

    @Test
    void aMatrixKeepsEveryBitInEitherWidth() {
        for (Matrix matrix : List.of(
                Matrix.column(0.5, -0.0, Double.NaN, Double.NEGATIVE_INFINITY),
                Matrix.column(0.5, 0.1, 1e300),
                Matrix.zeros(0, 3))) {
            assertThat(new FieldReader(new FieldWriter().matrix(matrix).end(), Format.VERSION).matrix())
                    .isEqualTo(matrix);
        }
    }
}
