package dev.dualctl.internal.config;

import static dev.dualctl.internal.base.Numbers.brief;
import static java.util.stream.Collectors.joining;

import dev.dualctl.internal.base.Spelling;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.link.Endpoint;
import dev.dualctl.internal.link.Link;
import dev.dualctl.internal.link.Wire;
import dev.dualctl.internal.link.modbus.ModbusSettings;
import dev.dualctl.internal.link.tcp.TcpSettings;
import dev.dualctl.internal.log.LogLimit;
import dev.dualctl.internal.runtime.Timing;
import dev.dualctl.internal.settings.Limits;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.Strategy;
import dev.dualctl.internal.settings.ValidRange;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a controller file will do, in words. */
public final class ConfigSummary {
    private ConfigSummary() {}

    /** One sentence for each topic, in the order of a run. */
    public static Map<String, String> of(ControllerFile file) {
        Settings settings = file.settings();
        Map<String, String> topics = new LinkedHashMap<>();
        topics.put("link", link(file.link()));
        topics.put("timing", timing(file.timing()));
        topics.put("sampling", sampling(settings));
        topics.put("model", model(settings));
        topics.put("start", start(settings) + hints(settings));
        topics.put("goal", goal(settings));
        topics.put("learning", learning(settings));
        topics.put("inputs", inputs(settings));
        topics.put(Measured.of(settings).plural(), states(settings));
        if (!settings.valid().isUnbounded() || !settings.valid().maxMissing().isZero()) {
            topics.put("readings", readings(settings));
        }
        topics.put("log", log(file.logLimit()));
        topics.put(
                "end",
                settings.horizon().stream()
                                .mapToObj(steps -> "after " + steps + " steps, or ")
                                .collect(joining()) + "on a signal");
        return topics;
    }

    private static String link(Link.Opener link) {
        if (link instanceof ModbusSettings modbus) {
            return endpoint(modbus.endpoint()) + ", and polls Modbus unit " + modbus.unit();
        }
        Wire wire = link.wire();
        String detail = wire.format() != Wire.Format.BINARY
                ? ""
                : " (" + Spelling.of(wire.type()) + ", " + Spelling.of(wire.order()) + "-endian, prefix "
                        + Spelling.of(wire.prefix()) + ")";
        return endpoint(((TcpSettings) link).endpoint()) + ", and speaks " + Spelling.of(wire.format()) + detail;
    }

    private static String endpoint(Endpoint endpoint) {
        return (endpoint.role() == Endpoint.Role.LISTEN ? "listens on " : "connects to ")
                + endpoint.address()
                + (endpoint.tls().isPresent() ? " with TLS" : "")
                + (endpoint.allow().isEmpty() ? "" : ", for allowed peers only");
    }

    private static String timing(Timing timing) {
        return timing.period()
                        .map(period -> "real time, a step every " + time(period))
                        .orElse("lock-step: the plant waits for each reply")
                + timing.watchdog()
                        .map(silence -> "; an alarm after " + time(silence) + " of silence")
                        .orElse("");
    }

    private static String sampling(Settings settings) {
        return "choose the sample time so that the dead time and the rise of a step response together take 10 to 40 samples"
                + (settings.outputs() ? "; the model looks " + settings.lags() + " samples back" : "");
    }

    private static String model(Settings settings) {
        String names = String.join(", ", settings.controlled());
        return settings.outputs()
                ? "takes " + names + " for readings of a plant with hidden states"
                : "takes " + names
                        + " for the whole state; for sensors with lag, noise or dead time, write outputs in place of states";
    }

    private static String log(LogLimit limit) {
        Stream<String> size = limit.maxBytes().stream().mapToObj(bytes -> "at most " + brief(bytes / 1e6) + " MB");
        Stream<String> age = limit.maxAge().stream()
                .map(time -> "the last " + (time.toHours() < 48 ? time(time) : brief(time.toHours() / 24.0) + " days"));
        return limit.equals(LogLimit.NONE)
                ? "keeps everything"
                : Stream.concat(size, age).collect(joining(" and ", "keeps ", ", and deletes what is older"));
    }

    private static String start(Settings settings) {
        boolean hasPrior =
                settings.prior().isPresent() || settings.outputPrior().isPresent();
        String blind = settings.outputs()
                ? "a step test of each input until the plant answers"
                : "a few steps of probing with no feedback";
        String learnt = hasPrior ? "designs from the prior" : "designs from what that showed";
        return settings.start()
                .map(start -> start.steps() + " steps with "
                        + (settings.pid().isPresent()
                                ? "the PID"
                                : start.gain().isZero() ? "no feedback" : "the given gain")
                        + (start.probe().isZero() ? " and no probing" : " and probing") + ", then " + learnt)
                .orElse(hasPrior ? learnt + " at once" : blind + ", then " + learnt);
    }

    private static String hints(Settings settings) {
        List<String> inputs = settings.inputs();
        return settings.startInput()
                        .map(input -> "; begins with " + each(inputs, i -> "at " + brief(input.get(i, 0))))
                        .orElse("")
                + settings.firstMove()
                        .map(move -> "; first moves " + each(inputs, i -> "by " + brief(move.get(i, 0))))
                        .orElse("")
                + (settings.signs().isZero() ? "" : "; knows that " + directions(settings));
    }

    private static String directions(Settings settings) {
        List<String> effects = new ArrayList<>();
        for (int j = 0; j < settings.inputCount(); j++) {
            for (int i = 0; i < settings.stateCount(); i++) {
                double sign = settings.signs().get(i, j);
                if (sign != 0) {
                    effects.add(settings.inputs().get(j)
                            + (sign > 0 ? " raises " : " lowers ")
                            + settings.states().get(i));
                }
            }
        }
        return String.join(", ", effects);
    }

    private static String readings(Settings settings) {
        ValidRange valid = settings.valid();
        Stream<String> ranges = Stream.of(each(settings.states(), i -> range(valid.min(), valid.max(), i))
                        + "; any other counts as missing")
                .filter(unused -> !valid.isUnbounded());
        Stream<String> gaps = Stream.of("control goes on without "
                        + each(
                                settings.states(),
                                i -> "for " + (long) valid.maxMissing().get(i, 0)) + " steps in a row")
                .filter(unused -> !valid.maxMissing().isZero());
        return Stream.concat(ranges, gaps).collect(joining("; "));
    }

    private static String goal(Settings settings) {
        String target = settings.setpoint()
                .map(setpoint -> each(
                        settings.controlled(),
                        i -> settings.tracks(i) ? "at " + brief(setpoint.get(i, 0)) : "anywhere"))
                .orElse(String.join(", ", settings.controlled()) + " at zero");
        if (settings.strategy() instanceof Strategy.PlantTest test) {
            return "tests the plant, with waves that grow to fill the limits and feedback that holds " + target
                    + " between them"
                    + (test.error() > 0
                            ? "; ends once the model's relative error is below " + brief(100 * test.error()) + " %"
                            : "");
        }
        return "holds " + target
                + settings.recipe()
                        .map(recipe -> " at first, and follows a recipe of "
                                + (long) recipe.corners().get(recipe.corners().rows() - 1, 0) + " steps"
                                + (recipe.repeats() ? " again and again" : ""))
                        .orElse("")
                + ", with the strategy " + StrategyKeys.name(settings.strategy());
    }

    private static String learning(Settings settings) {
        return (settings.noise().isPresent() ? "takes the noise as given" : "estimates the noise")
                + settings.structure()
                        .map(known -> "; learns " + known.unknowns().size()
                                + " of the prior's numbers, and keeps the others as they are")
                        .orElse("")
                + (settings.history() > 0 ? "; uses " + settings.history() + " past samples" : "")
                + (settings.outputs()
                        ? "; finds the order and the dead times, from up to " + settings.lags() + " past samples"
                        : "")
                + (settings.disturbances() > 0
                        ? "; feeds " + String.join(", ", settings.disturbanceNames()) + " forward"
                        : "")
                + (settings.forgetting() < 1
                        ? "; remembers about " + Math.round(1 / (1 - settings.forgetting())) + " steps"
                        : "; forgets only when the data contradicts the model");
    }

    private static String inputs(Settings settings) {
        Limits limits = settings.limits();
        return each(
                settings.inputs(),
                i -> range(limits.inputMin(), limits.inputMax(), i)
                        + " ("
                        + (Double.isFinite(limits.inputRate().get(i, 0))
                                ? "by at most " + brief(limits.inputRate().get(i, 0)) + " a step, "
                                : "")
                        + (settings.allocation().prefers(i)
                                ? "preferably at "
                                        + brief(settings.allocation()
                                                .preferred()
                                                .get(i, 0)) + ", "
                                : "")
                        + "safe at " + brief(limits.safeInput().get(i, 0)) + ")");
    }

    private static String states(Settings settings) {
        Limits limits = settings.limits();
        String ranges = each(settings.controlled(), i -> range(limits.stateMin(), limits.stateMax(), i));
        Limits none = Limits.none(settings.stateCount(), settings.inputCount());
        if (limits.stateMin().equals(none.stateMin()) && limits.stateMax().equals(none.stateMax())) {
            return ranges;
        }
        return ranges + "; planned for once there is a model; outside, an alarm, and "
                + limits.fallback()
                        .map(fallback -> fallback.gain().isZero()
                                ? "the inputs go to " + fallback.input().transpose()
                                : "the fallback gain takes over")
                        .orElse("feedback goes on without probing");
    }

    private static String range(Matrix min, Matrix max, int i) {
        String from = Double.isFinite(min.get(i, 0)) ? "from " + brief(min.get(i, 0)) + " " : "";
        String to = Double.isFinite(max.get(i, 0)) ? "up to " + brief(max.get(i, 0)) : "";
        return (from + to).isEmpty() ? "unlimited" : (from + to).strip();
    }

    private static String each(List<String> names, IntFunction<String> words) {
        return IntStream.range(0, names.size())
                .mapToObj(i -> names.get(i) + " " + words.apply(i))
                .collect(joining(", "));
    }

    private static String time(Duration time) {
        return time.toSeconds() > 0 ? brief(time.toNanos() / 1e9) + " s" : brief(time.toNanos() / 1e6) + " ms";
    }
}
