/**
 * The order of a step, written once. The controller is a deterministic function of its settings and events, with no
 * clock, socket, thread or file.
 */
@NullMarked
package dev.dualctl.internal.control;

import org.jspecify.annotations.NullMarked;
