/**
 * dualctl as a library: an {@link dev.dualctl.AdaptiveController} turns a stream of {@link dev.dualctl.Measurement}s
 * into {@link dev.dualctl.Command}s, and an {@link dev.dualctl.Experiment} plans inputs for a known plant. This package is all that is offered; everything under
 * {@code dev.dualctl.internal} may change in any release.
 */
@NullMarked
package dev.dualctl;

import org.jspecify.annotations.NullMarked;
