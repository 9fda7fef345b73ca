package dev.dualctl.internal.analysis;

import dev.dualctl.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the columns of an estimate or a gain multiply, in words such as {@code level[t-2]}. */
public final class RegressorNames {
    private RegressorNames() {}

    /** The state with its history. */
    public static List<String> ofState(Settings settings) {
        List<String> names = new ArrayList<>();
        IntStream.rangeClosed(0, settings.history())
                .forEach(lag -> settings.states().forEach(name -> names.add(at(name, lag))));
        IntStream.rangeClosed(1, settings.history())
                .forEach(lag -> settings.inputs().forEach(name -> names.add(at(name, lag))));
        return names;
    }

    /** The changes of each measured signal and each input, newest first. */
    public static List<String> ofIncrements(Settings settings) {
        return Stream.concat(settings.states().stream(), settings.inputs().stream())
                .flatMap(name -> IntStream.range(0, settings.lags()).mapToObj(lag -> at("Δ" + name, lag)))
                .toList();
    }

    /** Those, and then the errors and the last inputs. */
    public static List<String> ofOutputFeedback(Settings settings) {
        return Stream.of(
                        ofIncrements(settings).stream(),
                        settings.states().stream().map(name -> name + " - setpoint"),
                        settings.inputs().stream().map(name -> at(name, 1) + " - safe"))
                .flatMap(part -> part)
                .toList();
    }

    private static String at(String name, int lag) {
        return lag == 0 ? name : name + "[t-" + lag + "]";
    }
}
