package dev.dualctl.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dualctl.internal.base.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModbusSectionTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            timing: {period: 20ms} | seed: 1                     | needs timing.period
            connect:               | listen:                     | needs link.connect
            upper: {               | uper: {                     | did you mean upper?
            pump: {                | pump: {table: input,        | Modbus cannot write input registers
            scale: 0.01}           | scale: 0.001}               | limits.input needs 100, which uint16 cannot hold
            scale: 0.01}           | scale: 0}                   | expected a number other than 0
            unit: 1                | heartbeat: {address: 100}   | overlaps the register of another signal
            unit: 1                | writeFunction: 5            | expected one of auto, 6, 16
            unit: 1                | manual: {address: 1, bit: 16} | from 0 to 15
            unit: 1                | setpoints: {pump: {}}       | unknown key
            {table: input,         | {table: coil,               | a signal is more than a bit
            address: 1,            | address: 65535,             | room for the whole float32
            """)
    void aMapThatCannotWorkIsRefused(String right, String wrong, String message) throws IOException {
        Path file = Path.of("config/modbus.yaml");
        String text = Files.readString(file).replace(right, wrong + " ");

        assertThatThrownBy(() -> ControllerFile.parse(text, file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aBroadcastAndAnInputThatFunction6WouldTearAreWarnedOf() throws IOException {
        Path file = Path.of("config/modbus.yaml");
        String text = Files.readString(file)
                .replace("unit: 1", "unit: 0\n    writeFunction: 6")
                .replace("uint16", "float32");
        assertThat(ControllerFile.read(file).link().warnings()).isEmpty();
        assertThat(ControllerFile.parse(text, file).link().warnings())
                .satisfiesExactly(
                        unit -> assertThat(unit).contains("broadcast"),
                        function -> assertThat(function).contains("half of a new input"));
    }
}
