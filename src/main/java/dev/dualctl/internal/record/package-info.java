/** The way from the controller to the log and to observers, and from a log back to a controller. */
@NullMarked
package dev.dualctl.internal.record;

import org.jspecify.annotations.NullMarked;
