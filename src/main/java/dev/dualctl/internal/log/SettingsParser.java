package dev.dualctl.internal.log;

import dev.dualctl.internal.settings.Settings;

/** Reads a configuration as a log holds it. */
@FunctionalInterface
public interface SettingsParser {
    Settings parse(String configuration);
}
