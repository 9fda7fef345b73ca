/**
 * Control laws and the limits on their inputs. A new kind of law is a new class behind {@code ControlLaw}. Logs replay
 * through this arithmetic, so it is frozen once released.
 */
@NullMarked
package dev.dualctl.internal.actuate;

import org.jspecify.annotations.NullMarked;
