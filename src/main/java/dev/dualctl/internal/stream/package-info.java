/** A run: the {@code Flux} of frames, joined to a controller, a designer and a log. */
@NullMarked
package dev.dualctl.internal.stream;

import org.jspecify.annotations.NullMarked;
