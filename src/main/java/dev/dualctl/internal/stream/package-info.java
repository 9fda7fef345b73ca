/**
 * The controller in time: the pipeline that a measurement passes through, and the threads, buffers and timers around
 * it. Whatever depends on a clock is decided here, and reaches the controller and the log as an event.
 */
@NullMarked
package dev.dualctl.internal.stream;

import org.jspecify.annotations.NullMarked;
