/**
 * How the parts of a controller declare what they keep. It serves checkpoints, and the passage from one set of settings to the next.
 */
@NullMarked
package dev.dualctl.internal.archive;

import org.jspecify.annotations.NullMarked;
