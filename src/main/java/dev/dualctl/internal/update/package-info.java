/** When a design is due, and how it is made from a snapshot of the controller. Any thread may make one. */
@NullMarked
package dev.dualctl.internal.update;

import org.jspecify.annotations.NullMarked;
