package dev.dualctl.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.dualctl.internal.alarm.Notice;
import dev.dualctl.internal.base.BadInputException;
import dev.dualctl.internal.config.ControllerFile;
import dev.dualctl.internal.config.SettingsComparison;
import dev.dualctl.internal.settings.Settings;
import dev.dualctl.internal.settings.SettingsChange;
import dev.dualctl.internal.stream.LinkedRun;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/** Reads a run's controller file again, off the loop, and gives the run what has changed. */
record Reloader(Path file, ControllerFile atStart, LinkedRun linked) {
    void reload() {
        ControllerFile edited;
        try {
            edited = ControllerFile.read(file);
        } catch (BadInputException e) {
            linked.betweenSteps(run -> run.refuseChange(String.valueOf(e.getMessage())));
            return;
        }
        AtomicReference<Settings> inForce = new AtomicReference<>(atStart.settings());
        linked.betweenSteps(run -> inForce.set(run.settings()));
        Optional<SettingsChange> change;
        try {
            change = SettingsComparison.change(requireNonNull(inForce.get()), edited);
        } catch (BadInputException e) {
            linked.betweenSteps(run -> run.refuseChange(file + ": " + e.getMessage()));
            return;
        }
        List<String> waiting = edited.processKeysUnlike(atStart);
        linked.betweenSteps(run -> {
            change.ifPresentOrElse(
                    run::change,
                    () -> run.report(
                            Notice.Level.INFO, "settings-unchanged", file + " has the settings that are in force"));
            if (!waiting.isEmpty()) {
                run.report(
                        Notice.Level.ALARM,
                        "restart-needed",
                        "a change of " + String.join(" and ", waiting)
                                + " takes effect only when the run is stopped and resumed");
            }
        });
    }
}
