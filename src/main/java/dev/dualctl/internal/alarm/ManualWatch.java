package dev.dualctl.internal.alarm;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.actuate.Action;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.linalg.Kernels;
import dev.dualctl.internal.linalg.Matrix;
import dev.dualctl.internal.sense.Sample;
import dev.dualctl.internal.settings.Mode;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.supervise.CostForecast;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Says what taking over from someone else would gain. By the model, each input u of theirs costs (u − û)ᵀΨ (u − û) more than
 * the law's own û would have, under the same setpoints and loads. The model's errors add to that, and the limits are left out, so it is a rough estimate.
 */
public final class ManualWatch implements Stateful {
    /** It speaks after this many steps, and whenever their number has doubled. */
    private static final long FIRST_REPORT = 100;

    private final Settings settings;
    private final NoticeListener listener;
    private final double[] difference;
    private final double[] wouldHaveSent;

    private @Nullable Matrix inputPrice;
    private long steps;
    private long nextReport;
    private long compared;
    private double cost;
    private double saving;

    public ManualWatch(Settings settings, NoticeListener listener) {
        this.settings = settings;
        this.listener = listener;
        difference = new double[settings.inputCount()];
        wouldHaveSent = new double[settings.inputCount()];
    }

    /** Takes the forecast of a learnt law, or null if there is none. */
    public void expect(@Nullable CostForecast forecast) {
        inputPrice = forecast == null ? null : forecast.inputPrice();
    }

    /** Takes in a usable step. Allocates nothing, unless there is something to say. */
    public void acted(Sample sample, Action action) {
        if (!sample.manual) {
            if (steps > 0) {
                say(action.step, "automatic", "taking over from the last input that was applied");
            }
            steps = 0;
            return;
        }
        if (steps++ == 0) {
            say(
                    action.step,
                    "manual",
                    "someone else moves the inputs: learning without probing, and answering with what would be sent");
            nextReport = FIRST_REPORT;
            restart();
        } else if (inputPrice != null && action.consecutive) {
            Kernels.add(sample.applied, -1, wouldHaveSent, difference);
            saving += inputPrice.form(difference, difference);
            cost += action.cost;
            compared++;
        }
        Kernels.copy(action.input, wouldHaveSent);
        if (steps == nextReport) {
            nextReport *= 2;
            say(action.step, "watching", finding());
            restart();
        }
    }

    /** Says which single inputs and signals have gone off control, and which have come back. */
    public void modeChanged(Mode before, Mode now, long step) {
        tell(
                settings.inputs(),
                now.manualInputs() & ~before.manualInputs(),
                step,
                "manual",
                "in manual; the other inputs make up for that as far as they can");
        tell(
                settings.inputs(),
                before.manualInputs() & ~now.manualInputs(),
                step,
                "automatic",
                "no longer held singly");
        tell(
                settings.states(),
                now.offControl() & ~before.offControl(),
                step,
                "off-control",
                "off control until the setpoint is a number again; any limits still hold");
        tell(settings.states(), before.offControl() & ~now.offControl(), step, "on-control", "under control again");
    }

    private void tell(List<String> names, long bits, long step, String kind, String news) {
        if (bits != 0) {
            say(
                    step,
                    kind,
                    IntStream.range(0, names.size())
                                    .filter(i -> Mode.has(bits, i))
                                    .mapToObj(names::get)
                                    .collect(Collectors.joining(", "))
                            + ": " + news);
        }
    }

    private String finding() {
        if (compared < FIRST_REPORT / 2 || !(cost > 0)) {
            return "the data does not show the inputs' effect yet; a step of the setpoint would";
        }
        String present = "the last " + compared + " steps cost " + brief(cost / (double) compared, 3) + " each";
        return saving < cost
                ? present + "; by the model, taking over would save about " + Math.round(100 * saving / cost) + " %"
                : present + "; the model is too rough yet to say what taking over would save";
    }

    private void restart() {
        compared = 0;
        cost = 0;
        saving = 0;
    }

    private void say(long step, String kind, String message) {
        listener.notice(new Notice(step, Notice.Level.INFO, kind, message));
    }

    @Override
    public void declare(Archive archive) {
        archive.numbers("wouldHaveSent", wouldHaveSent);
        inputPrice = archive.nullable("inputPrice", inputPrice, Matrix.class);
        steps = archive.count("steps", steps);
        nextReport = archive.count("nextReport", nextReport);
        compared = archive.count("compared", compared);
        cost = archive.number("cost", cost);
        saving = archive.number("saving", saving);
    }
}
