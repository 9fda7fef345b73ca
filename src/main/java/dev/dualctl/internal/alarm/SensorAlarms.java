package dev.dualctl.internal.alarm;

import static dev.dualctl.internal.base.Numbers.brief;

import dev.dualctl.internal.alarm.Notice.Level;
import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.estimate.screen.Screen;
import dev.dualctl.internal.estimate.screen.SensorCheck;
import dev.dualctl.internal.settings.Settings;
import java.util.List;

/** Names a sensor whose readings are not believed, and says when all are again. */
public final class SensorAlarms implements Stateful {
    private final Settings settings;
    private final NoticeListener listener;
    private final boolean[] wasOverdue;
    private boolean hasFault;

    public SensorAlarms(Settings settings, NoticeListener listener) {
        this.settings = settings;
        this.listener = listener;
        wasOverdue = new boolean[settings.stateCount()];
    }

    /** Takes in the screen's verdicts on a sample. Allocates nothing, unless there is something to say. */
    public void screened(Screen screen, long step) {
        boolean allLive = true;
        for (int i = 0; i < wasOverdue.length; i++) {
            if (screen.isOverdue(i) && !wasOverdue[i]) {
                announceMissing(i, step);
            }
            wasOverdue[i] = screen.isOverdue(i);
            allLive &= !wasOverdue[i];
        }
        List<SensorCheck> sensors = screen.sensors();
        for (int i = 0; i < sensors.size(); i++) {
            SensorCheck sensor = sensors.get(i);
            allLive &= sensor.state() == SensorCheck.State.LIVE || sensor.state() == SensorCheck.State.MISSING;
            boolean isFault =
                    sensor.state() == SensorCheck.State.ERROR_VALUE || sensor.state() == SensorCheck.State.FROZEN;
            if (sensor.endsSpike() || (sensor.state() == SensorCheck.State.ERROR_VALUE && sensor.stepsInState() == 0)) {
                say(
                        step,
                        "jump",
                        settings.states().get(i)
                                + " jumped far beyond all its earlier steps, and that reading was passed over; check its sensor");
            }
            if (isFault && sensor.stepsInState() == 0) {
                announce(sensor, settings.states().get(i) + "=" + brief(sensor.reading(), 4), step);
            }
        }
        if (hasFault && allLive) {
            hasFault = false;
            listener.notice(new Notice(step, Level.INFO, "sensor-recovered", "all readings are believed again"));
        }
    }

    private void announceMissing(int signal, long step) {
        hasFault = true;
        say(
                step,
                "sensor-fault",
                settings.states().get(signal) + " has no valid reading. "
                        + (signal < settings.controlled().size() ? "The model's prediction" : "Its last value")
                        + " stands in for it, for at most maxMissing="
                        + (long) settings.valid().maxMissing().get(signal, 0) + " steps");
    }

    private void announce(SensorCheck sensor, String reading, long step) {

        hasFault = true;
        String finding = sensor.state() == SensorCheck.State.FROZEN
                ? " has not changed for " + sensor.repeats()
                        + " steps, though it should have: the sensor is frozen, or the plant is stuck"
                : " looks like its sensor's error value";
        say(
                step,
                "sensor-fault",
                reading + finding + ". The model's prediction stands in for it, so that signal is not under feedback");
    }

    private void say(long step, String kind, String message) {
        listener.notice(new Notice(step, Level.ALARM, kind, message));
    }

    @Override
    public void declare(Archive archive) {
        archive.flags("wasOverdue", wasOverdue);
        hasFault = archive.flag("hasFault", hasFault);
    }
}
