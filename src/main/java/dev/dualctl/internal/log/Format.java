package dev.dualctl.internal.log;

/** The constants of the log format that the encoder and the decoder share. docs/log-format.md gives the layouts. */
final class Format {
    /** The version that is written. Each adds to the one before, so one decoder reads them all. */
    static final int VERSION = 3;

    /** A log may come from anyone, so a record gets only a part of the heap. With 256 MB, that is twice what the largest controller needs. */
    static final int MAX_RECORD_BYTES =
            (int) Math.min(1 << 27, Runtime.getRuntime().maxMemory() / 8);

    // The first byte of a record.
    static final byte HEADER = 'H';
    static final byte SEGMENT = 'F';
    static final byte CHECKPOINT = 'C';
    static final byte STEP = 'S';
    static final byte DESIGN = 'D';
    static final byte REVERSION = 'V';
    static final byte NOTICE = 'N';
    static final byte TIMING = 'T';
    static final byte GAP = 'G';
    static final byte RESUMED = 'R';
    static final byte SETTINGS = 'K';
    static final byte END = 'E';

    // The first byte of a law, from format 2 on.
    static final byte LINEAR_LAW = 'L';
    static final byte INCREMENTAL_LAW = 'I';

    // The flags of a step.
    static final int APPLIED = 1;
    static final int NEW_SETPOINT = 1 << 1;
    static final int INTERRUPTED = 1 << 2;
    static final int RECONNECTED = 1 << 3;
    static final int UNDECODED = 1 << 4;
    static final int SUPERSEDED = 1 << 5;
    static final int REFUSED = 1 << 6;
    static final int CONSECUTIVE = 1 << 7;
    static final int QUIET = 1 << 8;
    static final int PROBE = 1 << 9;
    static final int SETPOINT = 1 << 10;
    static final int MANUAL = 1 << 11;
    static final int STAND_INS = 1 << 12;
    static final int TEST = 1 << 13;
    static final int MODE = 1 << 14;
    static final int PATH = 1 << 15;

    private Format() {}
}
