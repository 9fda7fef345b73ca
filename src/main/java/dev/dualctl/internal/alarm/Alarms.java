package dev.dualctl.internal.alarm;

import dev.dualctl.internal.archive.Archive;
import dev.dualctl.internal.archive.Stateful;
import dev.dualctl.internal.settings.Settings;

/** All that a controller tells its user. The alarms read the controller, and the controller never reads them. */
public final class Alarms implements Stateful {
    private final StandingAlarms standing;
    private final ModelAlarms model;
    private final ControlAlarms control;
    private final ReachAlarm reach;
    private final SensorAlarms sensors;
    private final ManualWatch manual;
    private final LearningNotices learning;

    public Alarms(Settings settings, NoticeListener listener) {
        standing = new StandingAlarms(listener);
        model = new ModelAlarms(settings, standing);
        control = new ControlAlarms(settings, standing);
        reach = new ReachAlarm(settings, standing);
        sensors = new SensorAlarms(settings, standing);
        manual = new ManualWatch(settings, listener);
        learning = new LearningNotices(settings, standing);
    }

    public ModelAlarms model() {
        return model;
    }

    public ControlAlarms control() {
        return control;
    }

    public ReachAlarm reach() {
        return reach;
    }

    public SensorAlarms sensors() {
        return sensors;
    }

    public LearningNotices learning() {
        return learning;
    }

    public ManualWatch manual() {
        return manual;
    }

    /** Raises again those that have not ended, for a listener that has not heard them. */
    public void repeat(long step) {
        standing.repeat(step);
    }

    @Override
    public void declare(Archive archive) {
        archive.part("standing", standing);
        archive.part("model", model);
        archive.part("control", control);
        archive.part("reach", reach);
        archive.part("sensors", sensors);
        archive.part("manual", manual);
        archive.part("learning", learning);
    }
}
