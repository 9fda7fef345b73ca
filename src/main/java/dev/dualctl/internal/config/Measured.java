package dev.dualctl.internal.config;

import dev.dualctl.internal.base.Spelling;
import dev.dualctl.internal.settings.Settings;

/** What a file calls the measured signals, and so their tolerances and limits. */
enum Measured {
    STATE,
    OUTPUT;

    static Measured of(Settings settings) {
        return settings.outputs() ? OUTPUT : STATE;
    }

    /** As in {@code limits.state}. */
    String key() {
        return Spelling.of(this);
    }

    String plural() {
        return key() + "s";
    }

    String one() {
        return this == STATE ? "a state" : "an output";
    }

    String tolerance() {
        return key() + "Tolerance";
    }
}
