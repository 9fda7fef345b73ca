package dev.dualctl.internal.fit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.table.DecimalMark;
import dev.dualctl.internal.table.Table;
import dev.dualctl.internal.table.TableOptions;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableRecordingTest {
    private static final String CLEAN = """
            Time,Höhe,Valve
            10,1.5,-0.25
            11,2.5,0.5
            12,3.125,1
            13,1204.5,0
            14,5.5,2
            15,6.5,3
            """;

    /** Each transition as x, u, x⁺. */
    private static final List<String> ALL =
            List.of("1.5 -0.25 2.5", "2.5 0.5 3.125", "3.125 1.0 1204.5", "1204.5 0.0 5.5", "5.5 2.0 6.5");

    @TempDir
    Path folder;

    static Stream<Named<String>> savedForms() {
        String german = CLEAN.replace(',', ';').replace('.', ',');
        return Stream.of(
                named("CRLF", CLEAN.replace("\n", "\r\n")),
                named("CR", CLEAN.replace("\n", "\r")),
                named("CR CR LF", CLEAN.replace("\n", "\r\r\n")),
                named("decimal commas", german),
                named("grouped digits", german.replace("1204", "1.204")),
                named("decimal commas between tabs", german.replace(';', '\t')),
                named("decimal commas between spaces", german.replace(";", "   ")),
                named(
                        "quoted decimal commas",
                        german.replaceAll("[^;\n]+", "\"$0\"").replace(';', ',')),
                named("quoted thousands", CLEAN.replace("1204.5", "\"1,204.5\"")),
                named("padded cells", CLEAN.replace(",", " ,\t")),
                named("a separator at each end of line", CLEAN.replace("\n", ",\n")),
                named("a separator hint", "sep=;\n" + german),
                named("a title", "Tank 2, Tuesday\nSample rate,1\n\n" + CLEAN),
                named("numbers above the header", "6,3\nGains,1,2\n" + CLEAN),
                named("a whole row of numbers above the header", "6,0.1,3\n2026,1,2\n" + CLEAN),
                named("settings with a header of their own", "Gain,Offset,Rate\n2,0.5,1\n\n" + CLEAN),
                named("a header again", CLEAN.replace("\n13", "\nTime,Höhe,Valve\n13")),
                named("units between spaces", CLEAN.replace("Höhe", "Höhe (m)").replace(',', ' ')),
                named("a padded title", "Tank 2,,\n,,\n" + CLEAN),
                named("a row of units", CLEAN.replace("Valve\n", "Valve\ns,m,%\n")),
                named("units in the header", CLEAN.replace("Höhe", "\"Höhe\n(m)\"")),
                named("upper case", CLEAN.toUpperCase(Locale.ROOT)),
                named("a header in a comment", "% made by hand\n# " + CLEAN),
                named("empty rows and notes", CLEAN.replace("\n12", "\n\n,,\n# valve opened\nlunch\n12")),
                named("a total", CLEAN + "Total,1223.6,6.25\n"),
                named("a last line cut short", CLEAN + "16,7"),
                named(
                        "a column of notes",
                        CLEAN.replace("Valve", "Valve,Note").replace(",0.5\n", ",0.5,\"open, at last\"\n")),
                named("a typographic minus", CLEAN.replace('-', '−')),
                named("zeros after a power cut", CLEAN + "\0\0\0\0"));
    }

    @ParameterizedTest
    @MethodSource("savedForms")
    void aTableGivesTheSameTransitionsHoweverItWasSaved(String text) throws IOException {
        Recording recording = read(text);

        assertThat(transitions(recording)).isEqualTo(ALL);
        assertThat(recording.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,true",
        "UTF-16LE,true",
        "UTF-16BE,true",
        "UTF-32LE,true",
        "UTF-16LE,false",
        "UTF-16BE,false",
        "ISO-8859-1,false"
    })
    void anyEncodingIsRead(Charset charset, boolean marked) throws IOException {
        assertThat(transitions(read(((marked ? "\uFEFF" : "") + CLEAN).getBytes(charset), null)))
                .isEqualTo(ALL);
    }

    @ParameterizedTest
    @ValueSource(strings = {"12,,1", "12,3.125,", "12,NaN,1", "12,#N/A,1", "12,3.125", ",3.125,1", "", ",,"})
    void aMissingValueOrRowIsNeverBridged(String row) throws IOException {
        Recording recording = read(CLEAN.replace("12,3.125,1", row));

        assertThat(transitions(recording)).containsExactly(ALL.get(0), ALL.get(3), ALL.get(4));
        assertThat(recording.warnings()).singleElement().asString().contains("the sequence is broken");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "$1",
                "1700000000$1",
                "0.0$1",
                "2024-05-01T09:30:$1.000Z",
                "01/02/2024 9:30:$1 PM",
                "09:30:$1",
                "30:$1.0"
            })
    void aJumpIsSeenInAnyFormOfTime(String time) throws IOException {
        String jumping = CLEAN.replace("\n15,", "\n17,").replaceAll("(?m)^(\\d+)", time);

        assertThat(transitions(read(jumping))).isEqualTo(ALL.subList(0, 4));
        assertThat(read(jumping).warnings()).containsExactly("the time jumps on line 7; the sequence is broken there");
    }

    @Test
    void aClockThatIsTooCoarseToUseIsPointedOut() throws IOException {
        Recording recording = read(CLEAN.replaceAll("(?m)^1[1-4]", "10"));

        assertThat(transitions(recording)).isEqualTo(ALL);
        assertThat(recording.warnings()).singleElement().asString().startsWith("Time does not advance evenly");
    }

    @Test
    void textInAColumnThatIsNotUsedDoesNoHarm() throws IOException {
        assertThat(transitions(read("Höhe,Flow,Valve\n1,7,0\n2,ERR,0\n3,2,0\n4,9,0\n")))
                .hasSize(3);
    }

    @Test
    void midnightIsNoJumpButAWholeDayIs() throws IOException {
        String text = """
                Date,Höhe,Valve
                31.12.2023 23:59:58,1,0
                31.12.2023 23:59:59,2,0
                01.01.2024 00:00:00,3,0
                02.01.2024 00:00:01,4,0
                """;

        assertThat(transitions(read(text))).containsExactly("1.0 0.0 2.0", "2.0 0.0 3.0");
    }

    @Test
    void withoutATimeColumnARowOfEmptyCellsBreaksTheSequence() throws IOException {
        Recording recording = read("Höhe,Valve\n1,0\n2,0\n,\n3,0\n\n4,0\n");

        assertThat(transitions(recording)).containsExactly("1.0 0.0 2.0", "3.0 0.0 4.0");
        assertThat(recording.warnings()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Time;Höhe;Valve/1;1,234;5/2;2,345;6        | :2: "1,234" in Höhe is ambiguous: 1234 or 1.234
            Time,Höhe,Valve/1,1,5,0,25/2,2,5,0,75      | :2: found 5 cells under 3 names
            Time,Höhe,Valve/1,1,0/2,2,5,0/3,3,0        | :3: expected at most 3 cells, found 4
            Time,Höhe,Valve/1,1.5,0/2,2.5 m,0/3,3.5,0  | :3: expected a number or an empty cell in Höhe, found "2.5 m"
            Time,Höhe,Valve/1,1,0/2,2,0/Time,Valve,Höhe/3,0,3 | :4: a second header puts the columns in another order
            Time,Höhe,Valve/3,1,0/2,2,0/1,3,0          | Time runs backwards
            Time,Höhe (m),Höhe (mm),Valve/1,1,1,0      | could be column 2 or 3
            Time,Level,Valve/1,1,0                     | no column "höhe"; the columns are 1 Time, 2 Level, 3 Valve
            1,1.5,0/2,2.5,0                            | choose them by number
            Time,Höhe,Valve                            | expected a table of numbers
            """)
    void whatIsAmbiguousIsRefusedByName(String lines, String message) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n')))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aDecimalMarkThatChangesFarIntoALongTableIsRefused() {
        String rows = IntStream.range(0, 6_000).mapToObj(t -> t + ";1.234;5\n").collect(joining());
        assertThatThrownBy(() -> read("Time;Höhe;Valve\n" + rows + "6000;1,5;5\n"))
                .hasMessageContaining("\"1.234\" in Höhe is ambiguous");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
  Time,Höhe,Valve/0,1.5,7,9/1,2.5,8,9/2,3.5,7,9       | first ones
  Höhe,Valve/0,1.5,7/1,2.5,8/2,3.5,7                  | last ones
            Höhe Valve/1 1.5 7/2 2.5 8/3 3.5 7                  | last ones
  Time Höhe Valve/1 0.1 1.5 7/2 0.2 2.5 8/3 0.3 3.5 7 | last ones
  """)
    void tooFewNamesAreTakenForTheFirstColumnsUnlessTheFirstCountsTheRowsAsInR(String lines, String words)
            throws IOException {
        Recording recording = read(lines.replace('/', '\n'));
        assertThat(transitions(recording)).containsExactly("1.5 7.0 2.5", "2.5 8.0 3.5");
        assertThat(recording.warnings()).singleElement().asString().contains(words);
    }

    @Test
    void aTableTooLongForTheMemoryComesBackWhole() throws IOException {
        Recording recording = read("Höhe,Valve\n"
                + IntStream.range(0, 300_000)
                        .mapToObj(t -> t + "," + t % 7 + "\n")
                        .collect(joining()));
        long[] count = {0};
        recording.forEach((row, continues) ->
                count[0] += row[1] == count[0] && row[2] == count[0] % 7 && row[3] == count[0] + 1 ? 1 : 0);
        recording.close();
        assertThat(count[0]).isEqualTo(299_999);
    }

    @Test
    void theUserSettlesAnAmbiguousDecimalMark() throws IOException {
        byte[] text = "Time;Höhe;Valve\n1;1,234;5\n2;2,345;6".getBytes(UTF_8);

        assertThat(transitions(read(text, DecimalMark.COMMA))).containsExactly("1.234 5.0 2.345");
    }

    @Test
    void aDamagedTableIsReadOrRefusedButNeverCrashes() throws IOException {
        Random random = new Random(1);
        byte[] damage = "\0\n\"#,;.:- \t0e".getBytes(UTF_8);
        int read = 0;
        for (int trial = 0; trial < 1000; trial++) {
            byte[] bytes = CLEAN.getBytes(UTF_8);
            for (int i = 0; i <= trial % 20; i++) {
                bytes[random.nextInt(bytes.length)] = damage[random.nextInt(damage.length)];
            }
            try {
                assertThat(transitions(read(bytes, null))).noneMatch(transition -> transition.contains("NaN"));
                read++;
            } catch (BadInputException refusal) {
                assertThat(refusal).hasMessageContaining("data.csv");
            }
        }
        assertThat(read).isPositive();
    }

    private Recording read(String text) throws IOException {
        return read(text.getBytes(UTF_8), null);
    }

    private Recording read(byte[] bytes, DecimalMark mark) throws IOException {
        TableOptions options = new TableOptions(Optional.ofNullable(mark), Optional.empty(), List.of("höhe", "valve"));
        try (Table table = Table.open(Files.write(folder.resolve("data.csv"), bytes), options)) {
            return TableRecording.read(table, List.of("höhe"), List.of("valve"), Optional.empty(), read -> {});
        }
    }

    private static List<String> transitions(Recording recording) {
        List<String> found = new ArrayList<>();
        recording.forEach((row, continues) -> found.add(row[1] + " " + row[2] + " " + row[3]));
        return found;
    }
}
