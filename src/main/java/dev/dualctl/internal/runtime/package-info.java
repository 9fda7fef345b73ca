/** Threads, clocks and deadlines. What they decide reaches the controller and the log as an event. */
@NullMarked
package dev.dualctl.internal.runtime;

import org.jspecify.annotations.NullMarked;
