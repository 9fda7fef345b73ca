package dev.dualctl.internal.link.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dualctl.internal.link.modbus.Register.Order;
import dev.dualctl.internal.link.modbus.Register.Table;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegisterTest {
    private static final double OPEN = Double.POSITIVE_INFINITY;

    @ParameterizedTest
    @CsvSource({
        "INT16,   HIGH_FIRST, -2,         fffe",
        "UINT16,  LOW_FIRST,  65534,      fffe",
        "INT32,   HIGH_FIRST, -65538,     fffefffe",
        "INT32,   LOW_FIRST,  65538,      00020001",
        "UINT32,  LOW_FIRST,  4294901761, 0001ffff",
        "FLOAT32, HIGH_FIRST, 1.5,        3fc00000",
        "FLOAT32, LOW_FIRST,  -2.25,      0000c010",
        "FLOAT64, LOW_FIRST,  0.1,        999a999999993fb9"
    })
    void aValueHasTheWordsOfItsTypeAndOrder(Register.Type type, Order order, double value, String hex) {
        Register register = new Register(Table.HOLDING, 7, type, order, Order.HIGH_FIRST, 1, 0, -OPEN, OPEN);
        byte[] words = new byte[hex.length() / 2];
        register.write(value, words, 7);

        assertThat(HexFormat.of().formatHex(words)).isEqualTo(hex);
        assertThat(register.read(words, 7)).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource({
        "INT16,   0.5, 10, Infinity, 12.2, 12",
        "INT16,   1,   0,  Infinity, 1e9,  32767",
        "UINT16,  1,   0,  Infinity, -1,   0",
        "INT16,   1,   0,  2.6,      2.6,  2",
        "INT16,   -1,  0,  2.6,      2.6,  2",
        "FLOAT32, 1,   0,  0.1,      0.1,  0.09999999403953552"
    })
    void roundingNeverWrapsAroundNorLeavesTheLimits(
            Register.Type type, double scale, double offset, double max, double value, double held) {
        Register register =
                new Register(Table.HOLDING, 0, type, Order.HIGH_FIRST, Order.HIGH_FIRST, scale, offset, -OPEN, max);
        byte[] words = new byte[4];
        register.write(value, words, 0);

        assertThat(register.read(words, 0)).isEqualTo(held);
    }

    /** Python's struct.pack(">f", 123.456) is 42f6e979. */
    @ParameterizedTest
    @CsvSource({"HIGH_FIRST, f64279e9", "LOW_FIRST, 79e9f642"})
    void theBytesOfEachWordMayBeSwapped(Order words, String hex) {
        Register register =
                new Register(Table.HOLDING, 0, Register.Type.FLOAT32, words, Order.LOW_FIRST, 1, 0, -OPEN, OPEN);
        byte[] block = new byte[4];
        register.write(123.456, block, 0);
        assertThat(HexFormat.of().formatHex(block)).isEqualTo(hex);
        assertThat(register.read(block, 0)).isEqualTo((double) 123.456f);
    }

    @Test
    void onlyNeighboursShareARequestAndNoRequestIsTooLong() {
        List<Register> scattered =
                List.of(at(Table.HOLDING, 12), at(Table.INPUT, 22), at(Table.HOLDING, 20), at(Table.HOLDING, 10));
        List<Register> many =
                IntStream.range(0, 64).mapToObj(i -> at(Table.INPUT, 2 * i)).toList();

        assertThat(RegisterBlock.covering(scattered))
                .hasToString("[holding registers 10 to 13, holding registers 20 to 21, input registers 22 to 23]");
        assertThat(RegisterBlock.covering(many))
                .extracting(RegisterBlock::words)
                .containsExactly(122, 6);
    }

    private static Register at(Table table, int address) {
        return new Register(
                table, address, Register.Type.FLOAT32, Order.HIGH_FIRST, Order.HIGH_FIRST, 1, 0, -OPEN, OPEN);
    }
}
