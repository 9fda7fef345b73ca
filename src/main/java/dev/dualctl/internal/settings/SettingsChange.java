package dev.dualctl.internal.settings;

import java.util.List;

/**
 * Other settings for a run that is under way, with the same signals and the same kind of model.
 *
 * @param configuration the settings as the text that a log holds
 * @param differences in words, one for each key
 */
public record SettingsChange(Settings settings, String configuration, List<String> differences) {}
