package dev.dualctl.internal.fit;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;

/** Measured transitions of a plant, which can be gone through more than once. */
public interface Recording {
    /** Receives transitions in the order of time. */
    @FunctionalInterface
    interface Visitor {
        /**
         * Receives one transition.
         *
         * @param row (1, x, u, x⁺), reused by the next call
         * @param continues whether x is the x⁺ of the transition before
         */
        void transition(double[] row, boolean continues);
    }

    Path source();

    List<String> states();

    List<String> inputs();

    /** The time between samples, where the recording shows it. */
    OptionalDouble period();

    /** What was left out, and why. */
    List<String> warnings();

    void forEach(Visitor visitor);
}
