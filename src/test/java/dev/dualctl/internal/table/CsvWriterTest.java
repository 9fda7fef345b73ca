package dev.dualctl.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.testing.Columns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvWriterTest {
    private static final List<String> NAMES = List.of("t", "=SUM(A1)", "+x", "-y", "@z", "a,\"b\"", "'=c");

    @Test
    void namesThatLookLikeFormulasStayTextAndNumbersStayNumbers() {
        StringBuilder text = new StringBuilder();
        new CsvWriter(text, NAMES)
                .integer(7)
                .numbers(-1.5, 3, Double.NaN, 1e-9)
                .text("")
                .text("=1")
                .endRow();

        assertThat(text).hasToString("t,'=SUM(A1),'+x,'-y,'@z,\"a,\"\"b\"\"\",''=c\n7,-1.5,3,,1.0e-9,,'=1\n");
    }

    @Test
    void aTableReadsTheNamesBack(@TempDir Path folder) throws IOException {
        StringBuilder text = new StringBuilder();
        new CsvWriter(text, NAMES).numbers(1, 2, 3, 4, 5, 6, 7).endRow();

        Header header =
                Columns.read(Files.writeString(folder.resolve("a.csv"), text)).header();

        assertThat(IntStream.range(0, header.width()).mapToObj(header::name)).isEqualTo(NAMES);
    }

    @Property(tries = 2000)
    void everyNumberReadsBackToTheSameBits(@ForAll long bits) {
        Assume.that(Double.isFinite(Double.longBitsToDouble(bits)));

        assertThat(Double.doubleToLongBits(Decimal.parse(Decimal.format(Double.longBitsToDouble(bits)))))
                .isEqualTo(bits);
    }
}
