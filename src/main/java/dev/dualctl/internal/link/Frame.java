package dev.dualctl.internal.link;

import dev.dualctl.internal.sense.Sample;

/** A sample as it came off a link. It is a buffer that the link refills. */
public final class Frame {
    public final Sample sample;

    /** When it was read, by {@link System#nanoTime}. */
    public long arrived;

    /** A newer state was already waiting behind it. */
    public boolean superseded;

    public Frame(int states, int inputs) {
        sample = new Sample(states, inputs);
    }
}
