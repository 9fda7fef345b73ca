/**
 * What the user is told about the plant, the model and the control. A new alarm is a detector here, with its message.
 */
@NullMarked
package dev.dualctl.internal.alarm;

import org.jspecify.annotations.NullMarked;
