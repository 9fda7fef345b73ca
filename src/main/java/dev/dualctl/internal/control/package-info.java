/**
 * The controller: update times, strategies, guards and limits.
 * It is a deterministic function of its settings and events, with no clock, socket, thread or file.
 */
@NullMarked
package dev.dualctl.internal.control;

import org.jspecify.annotations.NullMarked;
