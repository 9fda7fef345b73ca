package dev.dualctl.internal.alarm;

/** Hears a controller's events and alarms. */
public interface NoticeListener {
    void notice(Notice notice);
}
